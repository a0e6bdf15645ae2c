//! The header and the data of `.npy` files.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| kcoaster_fuzz::read_anything(b"\x93NUMPY", data));
