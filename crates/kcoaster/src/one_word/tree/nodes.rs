//! The query and the update of the tree. A row is `W` vectors of `N` lanes, or `width` if `W` is 0.

use fearless_simd::{Simd, SimdInt};

use crate::one_word::Score;

/// The nodes of the tree, a row each, height by height.
pub struct Nodes<'a, const N: usize, const W: usize> {
    pub rows: &'a mut [[Score; N]],
    pub firsts: &'a [usize],
    pub width: usize,
    /// The vectors at either end of a row that cover the states of one direction.
    pub half: usize,
}

impl<const N: usize, const W: usize> Nodes<'_, N, W> {
    /// The best score of a greater letter in each rising state, and of a smaller one in each
    /// falling state.
    #[inline(always)]
    pub fn query<S, V>(&self, simd: S, mut path: usize, query: &mut [[Score; N]])
    where
        S: Simd,
        V: SimdInt<S, Element = Score, Array = [Score; N]>,
    {
        let mut best = [[0; N]; W];
        let into = if W > 0 { &mut best[..] } else { &mut *query };
        into.fill([0; N]);
        for first in self.firsts {
            let node = match W {
                0 => &self.rows[(first + path) * self.width..],
                _ => &self.rows.as_chunks::<W>().0[first + path][..],
            };
            raise::<S, V, N>(simd, into, node);
            path /= 4;
        }
        query[..W].copy_from_slice(&best);
    }

    /// Enters a letter's scores, given as two rows: the rising states alone, then the falling.
    #[inline(always)]
    pub fn update<S, V>(&mut self, simd: S, mut path: usize, parts: &[[Score; N]])
    where
        S: Simd,
        V: SimdInt<S, Element = Score, Array = [Score; N]>,
    {
        for first in self.firsts {
            let (node, place) = (first + path, path % 4);
            for (sibling, bit) in [(1, 1), (2, 2), (3, 2)] {
                let greater = usize::from(place & bit == 0);
                if W > 0 {
                    let family =
                        &mut self.rows.as_chunks_mut::<W>().0.as_chunks_mut::<4>().0[node / 4];
                    raise::<S, V, N>(
                        simd,
                        &mut family[place ^ sibling],
                        &parts[greater * W..][..W],
                    );
                } else {
                    let skipped = greater * (self.width - self.half);
                    let row =
                        &mut self.rows[(node ^ sibling) * self.width + skipped..][..self.half];
                    raise::<S, V, N>(simd, row, &parts[greater * self.width + skipped..]);
                }
            }
            path /= 4;
        }
    }
}

#[inline(always)]
fn raise<S, V, const N: usize>(simd: S, row: &mut [[Score; N]], to: &[[Score; N]])
where
    S: Simd,
    V: SimdInt<S, Element = Score, Array = [Score; N]>,
{
    for (old, &new) in row.iter_mut().zip(to) {
        *old = V::load_array(simd, *old).max(V::load_array(simd, new)).to_array();
    }
}
