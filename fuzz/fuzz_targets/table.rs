//! Text tables, lists, letters and words, in any encoding.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| kcoaster_fuzz::read_anything(b"", data));
