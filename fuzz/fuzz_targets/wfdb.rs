//! WFDB records. After the byte of options comes the header, then a zero byte, and then `r.dat`.

#![no_main]

use std::{env, fs, process};

use kcoaster_read::Source;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&bits, rest)) = data.split_first() else { return };
    let mut parts = rest.splitn(2, |&byte| byte == 0);
    let folder = env::temp_dir().join(format!("kcoaster-fuzz-{}", process::id()));
    fs::create_dir_all(&folder).unwrap();
    for name in ["r.hea", "r.dat"] {
        fs::write(folder.join(name), parts.next().unwrap_or_default()).unwrap();
    }
    kcoaster_fuzz::read_recording(Source::Path(&folder.join("r.hea")), bits);
    fs::remove_dir_all(folder).unwrap();
});
