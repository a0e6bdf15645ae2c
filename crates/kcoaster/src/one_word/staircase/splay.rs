//! The search tree over the letters of a block whose rows are long, or that is large.
//!
//! A new row is no lower than any row that it could go on to. So if the latest letter is always
//! lifted to the root, each node's row for a side already bounds all the nodes below it on that side,
//! and no other row has to be raised. A letter reads only the nodes on its own search path:
//!
//! ```text
//!       6                                  4       The path to 4 is 6 2 5 3. It parts into two
//!     2   7         lifting 4 gives      2   6     *spines*: 2 3 for the side that leads to
//!    1  5                               1 3 5 7    smaller letters, and 6 5 for the other.
//!      3
//! ```
//!
//! On a smooth series a spine has two or three nodes. A long one is halved by rotating its nodes in
//! pairs, as in a splay tree. That lowers the sum of the logarithms of the subtrees' sizes by about
//! the spine's length less O(log m), and a lift adds at most log m. So m leaves cost O(log m)
//! amortised time a letter.

use std::hint::select_unpredictable as select;

use super::layout::{GREATER, SMALLER, grow};
use crate::error::Result;
use crate::limits::Reservation;

/// The nodes of a spine that are read without a branch.
pub const READS: usize = 3;
/// A longer spine is halved. To rotate two nodes costs more than to read both for a while.
const LONGEST_SPINE: usize = 11;
const NONE: u32 = u32::MAX;

/// The nodes are the ranks of the leaves.
#[derive(Default)]
pub struct Splay {
    root: u32,
    /// For each node and side, its child among the letters that this side leads to.
    children: Vec<[u32; 2]>,
    /// For each node, whether its row was raised since it was last lifted.
    was_rotated: Vec<bool>,
    /// The spines of the root, from the top down. The first [`READS`] places always hold some leaf.
    pub spines: [Vec<u32>; 2],
}

impl Splay {
    pub fn clear(&mut self, memory: &Reservation, leaves: usize) -> Result<()> {
        self.root = NONE;
        self.children.clear();
        memory.reserve(&mut self.children, leaves)?;
        self.children.resize(leaves, [NONE; 2]);
        grow(memory, &mut self.was_rotated, leaves)?;
        self.was_rotated[..leaves].fill(false);
        for spine in &mut self.spines {
            grow(memory, spine, leaves + READS)?;
            spine[..READS].fill(0);
        }
        Ok(())
    }

    /// Makes `leaf` the root, and returns the lengths of its spines.
    #[inline(always)]
    pub fn lift(&mut self, leaf: u32) -> [usize; 2] {
        let links = self.children.as_flattened_mut();
        let [greater_spine, smaller_spine] = &mut self.spines;
        let (greater_spine, smaller_spine) = (&mut greater_spine[..], &mut smaller_spine[..]);
        let own = 2 * leaf as usize;
        let (greater_child, smaller_child) = (links[own + GREATER], links[own + SMALLER]);
        // Where the next node of each spine is to hang.
        let (mut greater_hook, mut smaller_hook) = (own + GREATER, own + SMALLER);
        let (mut greater_len, mut smaller_len) = (0, 0);
        let mut node = self.root;
        // One branch ends the search, at the leaf or at no node.
        while node.wrapping_add(1).min(node ^ leaf) != 0 {
            let is_smaller = node < leaf;
            (greater_spine[greater_len], smaller_spine[smaller_len]) = (node, node);
            greater_len += usize::from(!is_smaller);
            smaller_len += usize::from(is_smaller);
            let hook = 2 * node as usize + if is_smaller { GREATER } else { SMALLER };
            links[select(is_smaller, smaller_hook, greater_hook)] = node;
            greater_hook = select(is_smaller, greater_hook, hook);
            smaller_hook = select(is_smaller, hook, smaller_hook);
            node = links[hook];
        }
        (links[greater_hook], links[smaller_hook]) = (greater_child, smaller_child);
        self.root = leaf;
        let mut lens = [greater_len, smaller_len];
        // A rotation put nodes under the leaf that its row has not gone on to.
        if std::mem::take(&mut self.was_rotated[leaf as usize]) {
            for (side, mut node) in [(GREATER, greater_child), (SMALLER, smaller_child)] {
                while node != NONE {
                    self.spines[side][lens[side]] = node;
                    lens[side] += 1;
                    node = links[2 * node as usize + 1 - side];
                }
            }
        }
        lens
    }

    /// Halves a spine of `len` nodes if it is long, and returns its new length. `raise` must raise
    /// this side's row of one node to that of another, which has moved under it.
    #[inline(always)]
    pub fn shorten(&mut self, side: usize, len: usize, raise: impl Fn(u32, u32)) -> usize {
        if len <= LONGEST_SPINE {
            return len;
        }
        let (children, spine) = (&mut self.children, &mut self.spines[side]);
        let mut hook = (self.root as usize, side);
        for pair in 0..len / 2 {
            let (lower, upper) = (spine[2 * pair], spine[2 * pair + 1]);
            children[lower as usize][1 - side] = children[upper as usize][side];
            children[upper as usize][side] = lower;
            children[hook.0][hook.1] = upper;
            hook = (upper as usize, 1 - side);
            spine[pair] = upper;
            self.was_rotated[upper as usize] = true;
            raise(upper, lower);
        }
        spine[len / 2] = spine[len - 1];
        len.div_ceil(2)
    }
}
