//! The reasons to doubt one cycle.

use std::fmt;

/// A reason to doubt a [`Cycle`](crate::Cycle).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flag {
    /// It comes over 4/3 of the usual spacing after the one before it: a pause, or a missed cycle.
    /// The first and the last cycle of an episode are also judged by their own duration.
    Long,
    /// It comes within 3/4 of the usual spacing: an early beat, or a false one.
    Short,
    /// Its [likeness](crate::Cycle::likeness) is far below that of the others.
    Unlike,
    /// A twentieth of a period or more is missing within it, which is more than most cycles lack.
    Gap,
}

impl Flag {
    const ALL: [Flag; 4] = [Flag::Long, Flag::Short, Flag::Unlike, Flag::Gap];

    /// `"long"`, `"short"`, `"unlike"` or `"gap"`.
    pub fn name(self) -> &'static str {
        match self {
            Flag::Long => "long",
            Flag::Short => "short",
            Flag::Unlike => "unlike",
            Flag::Gap => "gap",
        }
    }

    fn bit(self) -> u8 {
        1 << self as u8
    }
}

/// A set of [`Flag`]s. That of a good cycle is empty.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Flags(u8);

impl Flags {
    /// Whether there is no flag.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether `flag` is among them.
    pub fn contains(self, flag: Flag) -> bool {
        self.0 & flag.bit() != 0
    }

    /// The flags, in the order in which [`Flag`] lists them.
    pub fn iter(self) -> impl Iterator<Item = Flag> {
        Flag::ALL.into_iter().filter(move |&flag| self.contains(flag))
    }

    /// These, or `other` if there are none.
    pub(crate) fn or(self, other: Flags) -> Flags {
        if self.is_empty() { other } else { self }
    }

    pub(crate) fn add_if(&mut self, flag: Flag, condition: bool) {
        if condition {
            self.0 |= flag.bit();
        }
    }
}

impl fmt::Debug for Flags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
