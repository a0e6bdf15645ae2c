//! Rows as vectors.

use std::cell::Cell;
use std::marker::PhantomData;

use fearless_simd::{Select, Simd, SimdInt};

use crate::one_word::staircase::layout::{Layout, RowBuffer};

/// The integer in a cell.
pub trait Lane: bytemuck::Pod {
    /// The low bits of `cell`.
    fn from_cell(cell: u32) -> Self;
}

impl Lane for u16 {
    #[inline(always)]
    fn from_cell(cell: u32) -> u16 {
        cell as u16
    }
}

impl Lane for u32 {
    #[inline(always)]
    fn from_cell(cell: u32) -> u32 {
        cell
    }
}

/// One row or many, as vectors of `N` cells.
pub type Vectors<'a, L, const N: usize> = &'a [Cell<[L; N]>];

/// A slide expands to a branch for every possible distance. In a function of its own the compiler
/// prunes those once, and not at each use, which saves much of the time to build.
#[inline(always)]
fn slide<S: Simd, V: SimdInt<S>>(simd: S, vector: V, following: V) -> V {
    simd.vectorize(
        #[inline(always)]
        || vector.slide::<1>(following),
    )
}

/// A loop that can be compiled for any kind of vector.
pub trait Job {
    fn run<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize>(self, kernel: Kernel<S, V, N>);
}

/// An instruction set and a kind of vector, with the shape of the rows.
pub struct Kernel<S, V, const N: usize> {
    simd: S,
    pub layout: Layout,
    /// The vectors in a row.
    pub width: usize,
    vector: PhantomData<V>,
}

impl<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize> Kernel<S, V, N> {
    #[inline(always)]
    pub fn new(simd: S, layout: Layout, width: usize) -> Self {
        debug_assert!(width * N == layout.lanes && N == V::LEN);
        Kernel { simd, layout, width, vector: PhantomData }
    }

    #[inline(always)]
    pub fn splat(&self, cell: u32) -> V {
        V::splat(self.simd, V::Element::from_cell(cell))
    }

    /// The first lane of `vector`, in every lane.
    #[inline(always)]
    pub fn splat_first(&self, vector: V) -> V {
        V::splat(self.simd, vector[0])
    }

    /// The first `count` rows of a buffer.
    #[inline(always)]
    pub fn rows<'a>(&self, rows: &'a mut RowBuffer, count: usize) -> Vectors<'a, V::Element, N> {
        let vectors = &mut rows.cells_mut().as_chunks_mut().0[..count * self.width];
        Cell::from_mut(vectors).as_slice_of_cells()
    }

    #[inline(always)]
    pub fn row<'a>(
        &self,
        rows: Vectors<'a, V::Element, N>,
        index: usize,
    ) -> Vectors<'a, V::Element, N> {
        // Where the width is known, this form takes one check of the bounds, or none.
        match self.width {
            1 => std::slice::from_ref(&rows[index]),
            2 => &rows.as_chunks::<2>().0[index],
            width => &rows[index * width..][..width],
        }
    }

    #[inline(always)]
    pub fn load(&self, cells: &Cell<[V::Element; N]>) -> V {
        V::from_slice(self.simd, &cells.get())
    }

    #[inline(always)]
    pub fn store(&self, cells: &Cell<[V::Element; N]>, vector: V) {
        let mut array = [V::Element::from_cell(0); N];
        vector.store_slice(&mut array);
        cells.set(array);
    }

    #[inline(always)]
    pub fn raise(&self, cells: &Cell<[V::Element; N]>, to: V) {
        self.store(cells, self.load(cells).max(to));
    }

    /// What a new level makes of a vector of a row: each lane gets the one after it. The row's last
    /// vector has no `following` one, and its last lane is a finished run, which stays finished.
    #[inline(always)]
    pub fn after_level(&self, vector: V, following: Option<V>) -> V {
        match following {
            Some(following) => slide(self.simd, vector, following),
            None => slide(self.simd, vector, self.splat(0)).max(vector),
        }
    }

    /// All ones in those lanes of a row's last vector that stand for a finished run.
    #[inline(always)]
    pub fn finished_lanes(&self) -> V {
        let first = (self.layout.last_lane() % N) as u32;
        let lanes = V::from_fn(self.simd, |lane| V::Element::from_cell(lane as u32));
        lanes.simd_ge(self.splat(first)).select(self.splat(u32::MAX), self.splat(0))
    }
}
