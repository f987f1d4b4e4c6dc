use alloc::vec::Vec;

use super::{SpectralMixture, kernel::AtomKernel};
use crate::simplex::design::{self, check_dimension};
use crate::solver::{Constraints, Row};
use crate::{Error, FittedFunction, Points, Real, Sample, Sieve};

/// The largest dimension in which the centre of every face is an atom.
const ALL_FACES_UP_TO: usize = 8;
/// The largest dimension in which the centre of every pair is an atom.
const PAIR_ATOMS_UP_TO: usize = 30;
const MAX_ROW_ATOMS: usize = 2_000;

/// The `spectral` sieve: every [`SpectralMixture`] with given atoms and smoothing.
#[derive(Clone, Debug, PartialEq)]
pub struct SpectralSieve<T: Real = f64> {
    kernel: AtomKernel<T>,
}

impl<T: Real> SpectralSieve<T> {
    /// The largest dimension that the default design, which holds every pair's centre, allows.
    pub const MAX_DIMENSION: usize = design::MAX_DIMENSION;

    /// The sieve on `atoms`. The vertices are put before them, so that it is never empty.
    ///
    /// # Errors
    /// If the smoothing is not in [0, 1), or the atoms are past the [`limits`](crate::limits).
    pub fn new(atoms: &Points<T>, smoothing: T) -> Result<Self, Error> {
        check_dimension(atoms.dimension())?;
        let mut all = Points::lattice(atoms.dimension(), 1)?;
        for atom in atoms.iter().filter(|atom| !atom.contains(&T::one())) {
            all.push(atom)?;
        }
        Ok(Self { kernel: AtomKernel::new(all, smoothing)? })
    }

    /// Atoms that need no data: the centre, and a lattice (d <= 3) or the centres of faces.
    ///
    /// # Errors
    /// If the dimension is below 2 or past [`MAX_DIMENSION`](Self::MAX_DIMENSION).
    pub fn fixed_atoms(dimension: usize) -> Result<Points<T>, Error> {
        check_dimension(dimension)?;
        let mut atoms = Points::centre(dimension)?;
        match dimension {
            2 => atoms = Points::lattice(2, 50)?,
            3 => atoms.append(&Points::lattice(3, 16)?)?,
            4..=ALL_FACES_UP_TO => {
                for face in 1..(1usize << dimension) - 1 {
                    let members: Vec<T> =
                        (0..dimension).map(|i| T::of_count((face >> i) & 1)).collect();
                    atoms.push(&members)?;
                }
            }
            _ if dimension <= PAIR_ATOMS_UP_TO => atoms.push_pair_centres()?,
            _ => {}
        }
        Ok(atoms)
    }

    /// The [`fixed_atoms`](Self::fixed_atoms), and the angles Z / sum Z of the 2,000 largest rows
    /// on the unit Frechet scale.
    ///
    /// # Errors
    /// If the dimension is past [`MAX_DIMENSION`](Self::MAX_DIMENSION).
    pub fn atoms_for(sample: &Sample<T>) -> Result<Points<T>, Error> {
        let mut atoms = Self::fixed_atoms(sample.dimension())?;
        // Ecdf margins reach U = 1, whose Frechet value is infinite.
        let below_one = T::one() - T::of(0.5 / sample.rows() as f64).max(T::epsilon());
        let frechet =
            |row: usize| sample.columns().map(move |u| -u[row].min(below_one).ln().recip());
        let mut rows: Vec<(f64, usize)> =
            (0..sample.rows()).map(|row| (frechet(row).sum::<T>().as_f64(), row)).collect();
        let largest_first =
            |a: &(f64, usize), b: &(f64, usize)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1));
        if rows.len() > MAX_ROW_ATOMS {
            rows.select_nth_unstable_by(MAX_ROW_ATOMS, largest_first);
            rows.truncate(MAX_ROW_ATOMS);
        }
        rows.sort_unstable_by(largest_first);
        let mut angles: Vec<Vec<T>> = rows.iter().map(|&(_, row)| frechet(row).collect()).collect();
        angles.dedup();
        angles.iter().try_for_each(|angle| atoms.push(angle))?;
        Ok(atoms)
    }

    /// The default design: a lattice for d <= 3; above that, 1,024 interior points, 512 on faces,
    /// every pair's centre, and the centre.
    ///
    /// # Errors
    /// If the dimension is below 2 or past [`MAX_DIMENSION`](Self::MAX_DIMENSION).
    pub fn design_for(dimension: usize) -> Result<Points<T>, Error> {
        design::default_design(dimension)
    }

    /// The atoms, vertices first.
    pub fn atoms(&self) -> &Points<T> {
        &self.kernel.atoms
    }

    /// The smoothing s.
    pub fn smoothing(&self) -> T {
        self.kernel.smoothing
    }
}

impl<T: Real> Sieve<T> for SpectralSieve<T> {
    fn name(&self) -> &str {
        "spectral"
    }

    fn dimension(&self) -> usize {
        self.atoms().dimension()
    }

    fn coefficient_count(&self) -> usize {
        self.atoms().len()
    }

    fn basis_unchecked(&self, w: &[T], out: &mut [T]) {
        self.kernel.evaluate(w, out);
    }

    fn constraints(&self) -> Result<Constraints<T>, Error> {
        let mut constraints = Constraints::new(self.coefficient_count())?;
        for atom in 0..self.coefficient_count() {
            constraints.bound(atom, T::zero(), T::infinity())?;
        }
        for variable in 0..self.dimension() {
            let moment = self.atoms().iter().map(|atom| atom[variable]).enumerate();
            constraints.add_equality(Row::new(moment, T::one()))?;
        }
        Ok(constraints)
    }

    fn default_design(&self) -> Result<Points<T>, Error> {
        Self::design_for(self.dimension())
    }

    fn function(&self, coefficients: &[T]) -> Result<FittedFunction<T>, Error> {
        Error::check_length("masses", self.coefficient_count(), coefficients.len())?;
        let kept = || self.atoms().iter().zip(coefficients).filter(|(_, mass)| **mass != T::zero());
        let atoms = Points::from_weights(self.dimension(), kept().map(|(atom, _)| atom))?;
        let masses = kept().map(|(_, &mass)| mass).collect();
        Ok(FittedFunction::Spectral(SpectralMixture::new(atoms, masses, self.smoothing())?))
    }

    /// Shrinks all masses until no moment passes 1, and gives the rest to the vertices.
    fn repair(&self, masses: &mut [T]) {
        masses.iter_mut().for_each(|mass| *mass = mass.max(T::zero()));
        let moments: Vec<T> = (0..self.dimension())
            .map(|variable| {
                self.atoms().iter().zip(&*masses).map(|(atom, &mass)| atom[variable] * mass).sum()
            })
            .collect();
        let largest = moments.iter().copied().fold(T::one(), T::max);
        masses.iter_mut().for_each(|mass| *mass /= largest);
        for (variable, moment) in moments.into_iter().enumerate() {
            let shortfall = T::one() - moment / largest;
            if shortfall > T::of(64.0) * T::epsilon() {
                masses[self.dimension() - 1 - variable] += shortfall;
            }
        }
    }
}
