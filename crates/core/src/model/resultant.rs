//! The resultant of a load on an element, from statics alone.
//!
//! An element's fixed-end forces usually balance its load. Those of a grounded element do not,
//! since part of the load passes straight to the ground.

use crate::numerics::add_scaled;
use crate::vector::{self, Vec3};
use crate::{Diagnostic, ElementLoad, ElementRef, LoadAxes, PerLength};

/// The three-point Gauss rule on 0 to 1, as places and weights.
const GAUSS: [(f64, f64); 3] = [
    (0.112_701_665_379_258_31, 5.0 / 18.0),
    (0.5, 8.0 / 18.0),
    (0.887_298_334_620_741_7, 5.0 / 18.0),
];
/// Stretches to integrate over. One is exact on a line; these give a full circle ten digits.
const STRETCHES: u32 = 64;

impl ElementRef<'_> {
    /// `fx` to `mz` of `load` in global axes, with moments about the origin.
    pub(crate) fn resultant(self, load: &ElementLoad) -> Result<[f64; 6], Diagnostic> {
        let about_first_node = self.inner().resultant(load).or_else(|| self.by_statics(load));
        let about_first_node = about_first_node.ok_or_else(|| {
            let message = format!(
                "the kind `{}` is grounded, but does not give the resultant of a {} load",
                self.kind().name,
                load.name()
            );
            Diagnostic::new("bad-kind", message).with_hint("implement `Element::resultant`")
        })?;
        Ok(vector::about_origin(self.first_node().position(), about_first_node))
    }

    /// The resultant of a standard load on a member, with moments about its first node.
    pub(crate) fn by_statics(self, load: &ElementLoad) -> Option<[f64; 6]> {
        if load.is_strain() {
            return Some([0.0; 6]);
        }
        let length = self.body().length()?;
        match *load {
            ElementLoad::Point { at, force, moment, axes } => {
                self.concentrated(at, axes, force, moment)
            }
            ElementLoad::Distributed { from, to, intensity, axes } => {
                self.distributed(from, to.unwrap_or(length), axes, intensity)
            }
            ElementLoad::Couples(PerLength { from, to, intensity, axes }) => {
                // A couple has the same moment about every point, so it sums as a force does.
                let (sum, _) =
                    vector::split(self.distributed(from, to.unwrap_or(length), axes, intensity)?);
                Some(vector::join([0.0; 3], sum))
            }
            ElementLoad::Gravity(acceleration) => {
                let properties = self.properties();
                let mass = properties.optional("density")? * properties.optional("A")?;
                let weight = vector::scale(acceleration, mass);
                self.distributed(0.0, length, LoadAxes::Global, [weight; 2])
            }
            _ => None,
        }
    }

    fn concentrated(self, x: f64, axes: LoadAxes, force: Vec3, moment: Vec3) -> Option<[f64; 6]> {
        let station = self.station(x)?;
        let global = |vector: Vec3| station.axes.to_global(axes.to_local(vector, &station.axes));
        Some(vector::about_origin(station.offset, vector::join(global(force), global(moment))))
    }

    fn distributed(
        self,
        from: f64,
        to: f64,
        axes: LoadAxes,
        [start, end]: [Vec3; 2],
    ) -> Option<[f64; 6]> {
        let mut sum = [0.0; 6];
        let stretch_length = (to - from) / f64::from(STRETCHES);
        for stretch in 0..STRETCHES {
            for (place, weight) in GAUSS {
                let fraction = (f64::from(stretch) + place) / f64::from(STRETCHES);
                let intensity = vector::between(start, end, fraction);
                let x = from + fraction * (to - from);
                let per_length = self.concentrated(x, axes, intensity, [0.0; 3])?;
                add_scaled(&mut sum, weight * stretch_length, &per_length);
            }
        }
        Some(sum)
    }
}
