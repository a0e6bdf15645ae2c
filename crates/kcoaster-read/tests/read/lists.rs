//! Words, lists on one line, and files of letters.

use kcoaster_read::{Source, read};

use crate::{check, fault, options};

#[test]
fn words() {
    for (word, flags, expected) in [
        ("8712", "", "8 7 1 2 |"),
        ("aßc", "", "a ß c |"),
        ("", "", ""),
        ("10,2,-3.5", "", "10 2 -3.5 |"),
        ("10 2  3", "", "10 2 3"),
        ("10, 2, NA, 3,", "", "10 2 _ 3"),
        ("1,,2", "", "1 _ 2"),
        ("1,234,567", "", "1 234 567"),
        ("[1, 2, 3]", "", "1 2 3"),
        ("1,5 2,5", "", "! --decimal comma ... --delimiter comma"),
        ("1,5 2,5", "--decimal comma", "1.5 2.5"),
        ("1,5 2,5", "--delimiter comma", "1 5 2 5"),
        ("1,x,3", "", "! --word, item 2 ... \"x\""),
        ("a,b", "--letters", "a , b"),
        ("lo,hi,lo", "--order lo,hi", "lo hi lo"),
        ("lo", "--order lo,hi", "lo"),
        ("TGA", "--order T,G,C,A", "T G A"),
        ("TXA", "--order T,G,C,A", "! item 2"),
        ("1,2", "--order a,a", "! twice"),
    ] {
        assert_eq!(fault(read(Source::Word(word), &options(flags)), expected), None, "{word}");
    }
}

#[test]
fn files_of_one_line() {
    check(&[
        ("3 1 2\n", "", "3 1 2 |"),
        ("# made by hand\n3,1,2\n\n", "", "3 1 2 | comments"),
        ("3\t1\t2", "", "3 1 2"),
        ("1,5;2,5;3", "", "1.5 2.5 3"),
        ("[3. 1. 2.]\n", "", "3 1 2"),
        ("7\n", "", "7 |"),
        ("1,234\n", "", "! --decimal"),
        ("1,234\n", "--decimal point", "1234"),
        ("871264\n", "", "871264 | --letters"),
        ("3 x 2\n", "", "! item 2"),
        ("2024-01-01,5\n", "", "5"),
        ("3,1,2\n", "-c 2", "1"),
        ("abcabc\n", "", "! --letters"),
    ]);
}

#[test]
fn files_of_letters() {
    check(&[
        ("87\r\n12\n", "--letters", "8 7 1 2 |"),
        ("a b\n", "--letters", "a b | 1 space"),
        (">chr1 test\nAC\nNT\n", "--letters --na N", "A C _ T | title"),
        (">a\nAC\n>b\nGT\n", "--letters", "! several FASTA records"),
        ("TGA\n", "--letters --order T,G,A", "T G A"),
        ("ab\n", "--letters -c 1", "! -c"),
    ]);
}
