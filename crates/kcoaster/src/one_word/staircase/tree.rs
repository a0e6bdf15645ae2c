//! The search tree over the letters of a small block whose rows are short.
//!
//! The leaves are the block's distinct letters in order, and node `b` is the fork between leaves
//! `b - 1` and `b`. For the side that leads to smaller letters, a node holds the best row under its
//! left branch. So on the way down to a leaf, the right turns are the nodes to read, and the left
//! turns the nodes to raise. The other side mirrors that.
//!
//! In a balanced tree the numbers of each vary from leaf to leaf, and the branch predictor would
//! miss on every letter. The tree for a small block is lopsided instead: its leaves are all the
//! ways to turn left [`TURNS`] times and right as often. With 2 turns each way:
//!
//! ```text
//! leaf     0      1      2      3      4      5
//! route    LLRR   LRLR   LRRL   RLLR   RLRL   RRLL
//! lefts    3  1   3  2   3  -   5  4   5  -   -  -      (a dash is a turn with no choice)
//! rights   -  -   1  -   1  2   3  -   3  4   3  5
//! ```
//!
//! A leaf needs no row of its own. It is the last under the left branch of the fork just after it,
//! and a new row is no lower than any that it could go on to. So that fork is simply given the row,
//! and serves as the leaf's latest. On the other side it is the fork just before.

/// The turns each way on every route of the small tree.
pub const TURNS: usize = 5;
/// The leaves of the small tree.
pub const SMALL_LEAVES: usize = routes_with(TURNS, TURNS);
/// The nodes of the small tree: all that eight bits can number.
pub const SMALL_NODES: usize = 256;
/// The numbers that no fork has stand in for turns with no choice. On either side, those of one
/// direction are only read and the others only raised. They alternate, so that a store seldom
/// waits for another.
pub const LEFT_STAND_INS: [u8; TURNS] = [252, 253, 254, 252, 253];
pub const RIGHT_STAND_INS: [u8; TURNS] = [0, 255, 0, 255, 0];

/// The nodes of the small tree on the way to one leaf. The forks on either side of it come first.
#[derive(Clone, Copy)]
pub struct Route {
    pub lefts: [u8; TURNS],
    pub rights: [u8; TURNS],
}

/// The route to each leaf, and padding so that any byte is an index.
pub static ROUTES: [Route; SMALL_NODES] = {
    let mut routes = [route_to(0); SMALL_NODES];
    let mut leaf = 0;
    while leaf < SMALL_LEAVES {
        routes[leaf] = route_to(leaf);
        leaf += 1;
    }
    routes
};

/// The number of ways to take this many left and right turns.
const fn routes_with(lefts: usize, rights: usize) -> usize {
    let mut ways = 1;
    let mut taken = 0;
    while taken < rights {
        taken += 1;
        ways = ways * (lefts + taken) / taken;
    }
    ways
}

const fn route_to(leaf: usize) -> Route {
    let mut route = Route { lefts: LEFT_STAND_INS, rights: RIGHT_STAND_INS };
    let mut first_leaf = 0;
    let mut lefts = TURNS;
    let mut rights = TURNS;
    while lefts > 0 && rights > 0 {
        let fork = first_leaf + routes_with(lefts - 1, rights);
        if leaf < fork {
            lefts -= 1;
            route.lefts[lefts] = fork as u8;
        } else {
            rights -= 1;
            route.rights[rights] = fork as u8;
            first_leaf = fork;
        }
    }
    // The last turn that had a choice, if any, is at the fork beside the leaf.
    route.lefts.swap(0, lefts % TURNS);
    route.rights.swap(0, rights % TURNS);
    route
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_leaf_reads_what_exactly_the_leaves_before_it_raise() {
        for (writer, raising) in ROUTES[..SMALL_LEAVES].iter().enumerate() {
            assert_eq!(
                [raising.rights[0], raising.lefts[0]].map(usize::from),
                [writer, writer + 1]
            );
            for (reader, reading) in ROUTES[..SMALL_LEAVES].iter().enumerate() {
                let meet = raising.lefts.iter().any(|node| reading.rights.contains(node));
                assert_eq!(meet, writer < reader, "{writer} and {reader}");
            }
        }
    }
}
