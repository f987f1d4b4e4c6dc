use alloc::string::String;
use core::fmt::{self, Write};

use pickands_core::solver::{Bounds, Cone, Listed, ListedCone};

use super::error::WriteError;
use crate::instance::Instance;

/// The [listed form](Listed) of a problem as free-form QPS, with every digit of each number.
///
/// Its variables are `X1`, `X2` and so on, and its rows `R1`, `R2` and so on.
///
/// # Errors
/// If it has a semi-definite block of size 2 or more, or the target does not suit it.
pub fn write(instance: &Instance) -> Result<String, WriteError> {
    let all = instance.problem.constraints().blocks().iter();
    let blocks = all.filter(|block| block.cone() == Cone::Semidefinite && block.size() > 1).count();
    if blocks > 0 {
        return Err(WriteError::Semidefinite { blocks });
    }
    let listed = instance.problem.listed(&instance.target, Bounds::Apart)?;
    Ok(alloc::format!("{}", Text { instance, listed }))
}

struct Text<'a> {
    instance: &'a Instance,
    listed: Listed,
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { instance, listed } = self;
        f.write_str("NAME          ")?;
        for c in instance.name.chars().take(64) {
            f.write_char(if c.is_ascii_graphic() { c } else { '_' })?;
        }
        let (sign, sense) =
            if instance.is_maximised { (-1.0, "OBJSENSE\n    MAX\n") } else { (1.0, "") };
        write!(f, "\n{sense}ROWS\n N  COST\n")?;
        let equalities =
            if let Some(&ListedCone::Zero(rows)) = listed.cones.first() { rows } else { 0 };
        for row in 1..=listed.offsets.len() {
            writeln!(f, " {}  R{row}", if row <= equalities { 'E' } else { 'G' })?;
        }

        f.write_str("COLUMNS\n")?;
        let mut entries = listed.matrix.entries().peekable();
        for (column, cost) in listed.linear.iter().enumerate() {
            writeln!(f, "    X{:<7}  COST      {:e}", column + 1, sign * cost + 0.0)?;
            while let Some((row, _, value)) = entries.next_if(|entry| entry.1 == column) {
                writeln!(f, "    X{:<7}  R{:<7}  {:e}", column + 1, row + 1, -value)?;
            }
        }

        f.write_str("RHS\n")?;
        if instance.constant != 0.0 {
            writeln!(f, "    RHS       COST      {:e}", -sign * instance.constant)?;
        }
        for (row, offset) in (1..).zip(&listed.offsets).filter(|(_, offset)| **offset != 0.0) {
            writeln!(f, "    RHS       R{row:<7}  {:e}", -offset)?;
        }

        f.write_str("BOUNDS\n")?;
        for (column, (&lower, &upper)) in (1..).zip(listed.lower.iter().zip(&listed.upper)) {
            match (lower.is_finite(), upper.is_finite()) {
                _ if lower == upper => writeln!(f, " FX BOUND     X{column:<7}  {lower:e}")?,
                (false, false) => writeln!(f, " FR BOUND     X{column}")?,
                (false, true) => writeln!(f, " MI BOUND     X{column}")?,
                (true, _) if lower != 0.0 => writeln!(f, " LO BOUND     X{column:<7}  {lower:e}")?,
                (true, _) => {}
            }
            if upper.is_finite() && lower < upper {
                writeln!(f, " UP BOUND     X{column:<7}  {upper:e}")?;
            }
        }

        // Readers want the lower triangle by columns, which is the upper one by rows.
        let mut upper: alloc::vec::Vec<_> = listed.hessian.entries().collect();
        upper.sort_unstable_by_key(|&(row, column, _)| (row, column));
        f.write_str("QUADOBJ\n")?;
        for (row, column, value) in upper {
            writeln!(f, "    X{:<7}  X{:<7}  {:e}", row + 1, column + 1, sign * value)?;
        }
        f.write_str("ENDATA\n")
    }
}
