//! WAV, EDF, BDF and WFDB, in files that these tests write.

use std::io::Cursor;

use hound::{SampleFormat, WavSpec, WavWriter};
use kcoaster_read::{Error, Input, Source};

use crate::{check, fault, naming, options, read};

/// Two channels at 8 Hz, as hound writes them.
fn wav<S: hound::Sample + Copy>(bits: u16, sample_format: SampleFormat, samples: &[S]) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let spec = WavSpec { channels: 2, sample_rate: 8, bits_per_sample: bits, sample_format };
    let mut writer = WavWriter::new(&mut file, spec).unwrap();
    samples.iter().for_each(|&sample| writer.write_sample(sample).unwrap());
    writer.finalize().unwrap();
    file.into_inner()
}

fn chunk(name: &str, body: &[u8]) -> Vec<u8> {
    let padding = &[0][..body.len() % 2];
    [name.as_bytes(), &(body.len() as u32).to_le_bytes(), body, padding].concat()
}

/// One channel at 8 Hz, with other chunks before its format.
fn mono(before: &[u8], tag: u8, size: u8, bits: u8, samples: &[u8]) -> Vec<u8> {
    let format = chunk("fmt ", &[tag, 0, 1, 0, 8, 0, 0, 0, 8 * size, 0, 0, 0, size, 0, bits, 0]);
    chunk("RIFF", &[b"WAVE", before, &format, &chunk("data", samples)].concat())
}

fn patched(mut file: Vec<u8>, patches: &[(usize, &[u8])]) -> Vec<u8> {
    patches.iter().for_each(|(at, bytes)| file[*at..][..bytes.len()].copy_from_slice(bytes));
    file
}

fn shorts(samples: &[i16]) -> Vec<u8> {
    samples.iter().flat_map(|sample| sample.to_le_bytes()).collect()
}

#[test]
fn wav_integers_have_a_full_scale_of_one() {
    for bits in [8, 16, 24, 32] {
        let quarter = 1i32 << (bits - 3);
        let file = wav(bits, SampleFormat::Int, &[quarter, -4 * quarter, 0, 3 * quarter]);
        check(&[(&file, "-c 1 -c 2", "0.25 0 & -1 0.75 |"), (&file, "", "! 2 channels ... -c")]);
        assert_eq!(read(file, "-c 2").unwrap().series[0].rate(), Some(8.0));
    }
    let floats = wav(32, SampleFormat::Float, &[0.1, 7.0, f32::NAN, 8.0, -300.0, 9.0]);
    check(&[(&floats, "-c 1", "0.1 _ -300"), (&floats, "-c 2 --na 8", "7 _ 9")]);
}

#[test]
fn wav_as_other_programs_write_it() {
    let samples = shorts(&[8192, -16384]);
    let plain = || mono(&[], 1, 2, 16, &samples);
    let sizes = chunk("ds64", &[0u64, 4, 2].map(u64::to_le_bytes).concat());
    let long = [mono(&sizes, 1, 2, 16, &samples), chunk("LIST", b"more")].concat();
    let big_endian =
        b"RIFX\0\0\0\x28WAVEfmt \0\0\0\x10\0\x01\0\x01\0\0\0\x08\0\0\0\x10\0\x02\0\x10\
        data\0\0\0\x04\x20\0\xc0\0";
    for file in [
        mono(&chunk("bext", b"odd"), 1, 2, 16, &samples),
        mono(&[], 1, 2, 12, &samples),
        mono(&[], 1, 4, 24, &[1 << 29, -1i32 << 30].map(i32::to_le_bytes).concat()),
        mono(&[], 3, 8, 64, &[0.25, -0.5].map(f64::to_le_bytes).concat()),
        patched(plain(), &[(4, &[0xff; 4]), (40, &[0xff; 4])]),
        patched(long, &[(0, b"RF64\xff\xff\xff\xff"), (72, &[0xff; 4])]),
        big_endian.to_vec(),
    ] {
        check(&[(file, "", "0.25 -0.5 |")]);
    }
    check(&[
        (patched(plain(), &[(40, &[0xf0, 0xff, 0xff, 0xff])]), "", "! truncated WAV ... 4 follow"),
        (patched(plain(), &[(22, &[0])]), "", "! 0 channels"),
        (patched(plain(), &[(24, &[0])]), "", "! rate of 0"),
        (plain()[..30].to_vec(), "", "! truncated WAV"),
        (mono(&[], 7, 1, 8, &samples), "", "! mu-law ... soundfile.read"),
        (plain(), "--by 1", "! --by does not apply to WAV"),
        (plain(), "--skip-rows 1", "! --skip-rows does not apply to WAV"),
    ]);
}

/// Records of half a second. Each signal has its label, its samples in a record, and a digital range
/// of -100 to 100 that stands for 0 to 50.
fn edf(version: &[u8], variant: &str, signals: &[(&str, usize)], records: &[Vec<u8>]) -> Vec<u8> {
    let (size, count) = (256 * (signals.len() + 1), signals.len());
    let mut header = format!("{:160}01.02.2408.00.00{size:<8}{variant:44}", "");
    header += &format!("{:<8}{:<8}{count:<4}", records.len(), 0.5);
    header.extend(signals.iter().map(|signal| format!("{:16}", signal.0)));
    for (text, width) in [("", 88), ("0", 8), ("50", 8), ("-100", 8), ("100", 8), ("", 80)] {
        header += &format!("{text:width$}").repeat(count);
    }
    header.extend(signals.iter().map(|signal| format!("{:<8}", signal.1)));
    [version, format!("{header:0$}", size - 8).as_bytes(), &records.concat()].concat()
}

const EDF: &[u8] = b"0       ";

#[test]
fn edf_channels_have_their_own_units_and_rates() {
    let records = [shorts(&[-100, 100, 4]), shorts(&[0, i16::MIN, 8])];
    let file = || edf(EDF, "", &[("EEG Fpz", 2), ("Resp", 1)], &records);
    let rates = read(file(), "-c 1 -c 2").unwrap().series.into_iter().map(|it| it.rate());
    assert_eq!(Vec::from_iter(rates), [Some(4.0), Some(2.0)]);
    assert_eq!(naming(file(), "-c 2"), "Resp / - / -");
    let bdf = edf(b"\xffBIOSEMI", "24BIT", &[("A1", 2)], &[vec![0x9c, 0xff, 0xff, 0, 0, 1]]);
    let cut = |len: usize| file()[..len].to_vec();
    check(&[
        (file(), "-c eeg~fpz -c resp", "0 50 25 _ & 26 27"),
        (file(), "-c 1 --from 0.25s --to 500ms", "50 25"),
        (file(), "-c 1 --from 2", "25 _"),
        (file(), "-c 1 --rate 2 --from 1s", "25 _"),
        (file(), "", "! EDF ... 1 \"EEG Fpz\", 2 \"Resp\" ... -c"),
        (bdf, "", "0 16409 |"),
        (patched(file(), &[(236, b"-1")]), "-c 2", "26 27 |"),
        (patched(file(), &[(236, b"1")]), "-c 2", "26 | ignored 6 bytes"),
        (patched(file(), &[(236, b"99999999")]), "-c 2", "! truncated EDF ... 12 follow"),
        (patched(file(), &[(244, b"x")]), "-c 2", "! duration of a record, at byte 244"),
        (patched(file(), &[(252, b"9999")]), "-c 2", "! truncated EDF ... header"),
        (patched(file(), &[(480, b"0 ")]), "-c 1", "! \"EEG Fpz\" is empty"),
        (patched(file(), &[(480, b"0 ")]), "-c 2", "26 27"),
        (cut(779), "-c 1", "! truncated EDF ... 12 bytes ... 11 follow"),
        (patched(file(), &[(187, b"\n")]), "-c 1", "! size of the header"),
        (cut(200), "-c 1", "! truncated EDF"),
    ]);
}

#[test]
fn a_discontinuous_edf_has_holes() {
    let file = |onsets: [&str; 3]| {
        let record = |(onset, i): (&str, i16)| {
            let annotation = format!("{:\0<8}", format!("{onset}\x14\x14"));
            [shorts(&[8 * i, 8 * i + 4]), annotation.into_bytes()].concat()
        };
        let records = Vec::from_iter(onsets.into_iter().zip(0..).map(record));
        edf(EDF, "EDF+D", &[("ECG", 2), ("EDF Annotations", 4)], &records)
    };
    let holed = file(["+0", "+0.5", "+60"]);
    check(&[
        (&holed, "", "25 26 27 28 29 30 | a hole: it jumps from 0.75 to 60"),
        (&holed, "--from 30s", "29 30"),
        (&file(["+0", "+0.5", "+1"]), "", "25 26 27 28 29 30 |"),
        (&file(["+0", "+0.5", "+0.5"]), "", "! record 3 starts before"),
        (&file(["+0", "soon", "+1"]), "", "! record 2 has no time"),
    ]);
    let series = &read(holed, "--timed").unwrap().series[0];
    assert_eq!((series.timeline().unwrap().time(5), series.rate()), (Some(60.25), None));
}

/// Reads `name` in a folder that has `header` as `r.hea` and `samples` as `r.dat`.
fn wfdb(header: &str, samples: &[u8], name: &str, flags: &str) -> Result<Input, Error> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in [("r.hea", header.as_bytes()), ("r.dat", samples), ("r.csv", b"1\n2\n")] {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    kcoaster_read::read(Source::Path(&folder.path().join(name)), &options(flags))
}

#[test]
fn wfdb_records() {
    let two = "r 2 100 3\nr.dat 16 2(10)/mV 12 0 0 0 0 lead I\n# a remark\r\nr.dat 16 0 12 -100\n";
    let six = shorts(&[12, 100, i16::MIN, 300, 4, -100]);
    for (header, samples, flags, expected) in [
        (two, &six[..], "-c lead~i -c 2", "1 _ -3 & 1 2 0"),
        (two, &six, "", "! 2 channels (1 \"lead I\", 2)"),
        (two, &six[..11], "-c 1", "! truncated WFDB file \"r.dat\" ... 12 bytes ... 11 follow"),
        ("r 1\nr.dat 212 1", &[1, 0xf0, 0xfe, 0, 0x78, 0xff, 5, 0], "", "1 -2 _ 2047 5"),
        ("r 1\nr.dat 80 1", &[129, 0, 1], "", "1 _ -127"),
        ("r 1\nr.dat 24 1", &[0xff, 0xff, 0xff, 0, 0, 0x80, 0, 0, 1], "", "-1 _ 65536"),
        ("r 1\nr.dat 32 1", &[0, 0, 0, 1, 0, 0, 0, 0x80], "", "16777216 _"),
        ("r 1\nr.dat 61 1", &[1, 0], "", "256"),
        ("r 1\nr.dat 160 1", &[1, 0x80], "", "1"),
        ("r 1 100 2\nr.dat 16+6 1", &six, "", "300 4"),
        ("r 2\nr.dat 16 1\nr.dat 16:1 1", &six, "-c 2", "300 -100 _"),
        ("r 2\nr.dat 16 1\nr.dat 16x2 1", &six, "-c 1 -c 2", "12 300 & 100 _ 4 -100"),
        ("r 2\nr.dat 16 1\nlost.dat 16 1", &six[..4], "-c 1", "12 100"),
        ("r 2\nr.dat 16 1\nlost.dat 16 1", &six, "-c 2", "! cannot open \"lost.dat\""),
        ("r 1 100 9999999999999999999\nr.dat 16", &six, "", "! truncated"),
        ("r 3\nr.dat 16", &six, "", "! promises 3 signals, and describes 1"),
        ("r 1\nr.dat 16 much", &six, "", "! line 2 ... the gain is \"much\""),
        ("r 1\n../r.dat 16", &six, "", "! not a file beside the header"),
        ("r 1\nC:r.dat 16", &six, "", "! not a file beside the header"),
        ("r 1\nr.dat 516", &six, "", "! FLAC ... wfdb.rdrecord"),
        ("r 1\nr.dat 310", &six, "", "! format 310"),
        ("r/2 1 100\nr_1 5\nr_2 5", &six, "", "! several segments"),
    ] {
        assert_eq!(fault(wfdb(header, samples, "r.hea", flags), expected), None, "{header}");
    }
    assert_eq!(fault(wfdb(two, &six, "r.dat", "-c 2"), "1 2 0"), None);
    assert_eq!(fault(wfdb(two, &six, "r.csv", ""), "1 2"), None);
    let twice = wfdb("r 2 62.5/1000(3)\nr.dat 16\nr.dat 16x2", &six, "r.hea", "-c 2").unwrap();
    assert_eq!(twice.series[0].rate(), Some(125.0));
}

#[test]
fn a_channel_is_read_across_windows_and_takes_only_its_own_memory() {
    const FRAMES: usize = 20_000;
    let stored = |sample: usize| (sample % 2001) as u16;
    let pack = |pair: usize| {
        let [first, second] = [2 * pair, 2 * pair + 1].map(stored);
        [first as u8, (first >> 8 | second >> 8 << 4) as u8, second as u8]
    };
    let samples = Vec::from_iter((0..FRAMES * 7 / 2).flat_map(pack));
    let header = format!("r 7\n{}", "r.dat 212 1\n".repeat(7));
    let flags = format!("-c 4 --max-memory {}", 8 * FRAMES + 1000);
    let series = &wfdb(&header, &samples, "r.hea", &flags).unwrap().series[0];
    assert_eq!(series.len(), FRAMES);
    assert!((0..FRAMES).all(|row| series.height(row) == f64::from(stored(7 * row + 3))));
}

#[test]
fn other_recordings_are_refused_by_name() {
    check(&[
        (&b"fLaC\0\0\0\x22\x10\0"[..], "", "! FLAC ... soundfile.read"),
        (b"\x02P\x05\0\0\0\x01\0", "", "! C3D ... ezc3d.c3d"),
    ]);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("trial.ACQ");
    for (content, expected) in [(&[0, 0, 45, 0, 0, 0, 1, 2][..], "! BIOPAC"), (b"1\n2\n", "1 2")] {
        std::fs::write(&path, content).unwrap();
        assert_eq!(fault(kcoaster_read::read(Source::Path(&path), &options("")), expected), None);
    }
}
