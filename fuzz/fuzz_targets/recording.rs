//! WAV, EDF, EDF+ and BDF files, after a byte of options.

#![no_main]

use kcoaster_read::Source;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&bits, bytes)) = data.split_first() else { return };
    let has = |at: usize, mark: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
    let is_wav = [b"RIFF", b"RIFX", b"RF64"].iter().any(|mark| has(0, *mark)) && has(8, b"WAVE");
    let is_edf =
        has(0, b"0       ") && has(168, b"01.02.2408.00.00") && !bytes[..168].contains(&b'\n');
    // Any other input would spend the time on the readers of text.
    if is_wav || is_edf || has(0, b"\xffBIOSEMI") {
        kcoaster_fuzz::read_recording(Source::Bytes { name: "input", bytes }, bits);
    }
});
