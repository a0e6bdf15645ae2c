//! JSON and JSON Lines. The seeds lead there; the comment keeps binary formats and words out.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| kcoaster_fuzz::read_anything(b"//\n", data));
