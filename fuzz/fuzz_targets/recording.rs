//! WAV, EDF, EDF+ and BDF files, after a byte of options.

#![no_main]

use kcoaster_read::Source;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&bits, bytes)) = data.split_first() else { return };
    // Any other input would spend the time on the readers of text.
    if [&b"RIF"[..], b"RF64", b"0       ", b"\xffBIOSEMI"].iter().any(|it| bytes.starts_with(it)) {
        kcoaster_fuzz::read_recording(Source::Bytes { name: "input", bytes }, bits);
    }
});
