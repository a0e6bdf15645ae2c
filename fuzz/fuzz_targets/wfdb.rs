//! WFDB records. After the byte of options comes the header, then a zero byte, and then `r.dat`.

#![no_main]

use std::{env, fs, process};

use kcoaster_read::Source;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&bits, rest)) = data.split_first() else { return };
    let mut parts = rest.splitn(2, |&byte| byte == 0);
    let folder = env::temp_dir().join(format!("kcoaster-fuzz-{}", process::id()));
    fs::create_dir_all(&folder).unwrap();
    let paths = ["r.hea", "r.dat"].map(|name| folder.join(name));
    for path in &paths {
        fs::write(path, parts.next().unwrap_or_default()).unwrap();
    }
    kcoaster_fuzz::read_recording(Source::Path(&paths[usize::from(bits >> 7)]), bits);
    fs::remove_dir_all(folder).unwrap();
});
