//! `plot`.

use std::path::PathBuf;

use clap::Args;
use gusset_report::{PlotOptions, Show};

use super::{check_extension, write_shown};
use crate::{Context, Refusal};

#[derive(Args)]
pub(crate) struct Arguments {
    /// A model in TOML, JSON or a workbook, or - for standard input
    model: PathBuf,
    /// model, deformed, axial, shear, moment, slope, or the name of a result such as T or stress
    #[arg(long, value_name = "FIGURE", default_value = "model")]
    show: String,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE.svg")]
    output: Option<PathBuf>,
    /// The case or combination [default: the first case]
    #[arg(long, value_name = "NAME")]
    case: Option<String>,
    /// Show the envelope of the combinations
    #[arg(long, conflicts_with = "case")]
    envelope: bool,
    /// Draw moments on the compression side instead of the tension side
    #[arg(long)]
    flip: bool,
    /// The factor on displacements [default: enough to see them]
    #[arg(long, value_name = "FACTOR")]
    scale: Option<f64>,
    /// The degrees round and up from which a model in space is seen [default: 34,26]
    #[arg(long, value_name = "AZIMUTH,ELEVATION", value_parser = angles, allow_hyphen_values = true)]
    view: Option<[f64; 2]>,
}

fn angles(text: &str) -> Result<[f64; 2], &'static str> {
    let both = text.split_once(',').map(|(a, b)| (a.trim().parse(), b.trim().parse()));
    match both {
        Some((Ok(azimuth), Ok(elevation))) => Ok([azimuth, elevation]),
        _ => Err("expected two angles, such as 45,30"),
    }
}

impl Arguments {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let (output, mut options) = (self.output.as_deref(), PlotOptions::default());
        check_extension(output, &["svg"])?;
        (options.case, options.envelope) = (self.case, self.envelope);
        (options.flip, options.scale, options.view) = (self.flip, self.scale, self.view);
        let model = context.read(&self.model)?;
        context.check_output(output)?;
        let show = match self.show.to_lowercase().as_str() {
            "model" => {
                context.warn(&model.check())?;
                let figure = |out: &mut Vec<u8>| gusset_report::plot_model(&model, &options, out);
                return write_shown(context, output, figure);
            }
            "deformed" => Show::Deformed,
            "axial" => Show::Axial,
            "shear" => Show::Shear,
            "moment" => Show::Moment,
            "slope" => Show::Slope,
            _ => Show::Quantity(self.show),
        };
        let solution = context.solve(&model)?;
        write_shown(context, output, |out| gusset_report::plot(&solution, &show, &options, out))
    }
}
