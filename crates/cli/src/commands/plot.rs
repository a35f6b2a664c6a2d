//! `plot`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use gusset_core::{Diagnostic, Method, Model};
use gusset_report::{Labelled, Plane, PlotOptions, Show};

use super::theory::{Analyses, Theory, mode_count};
use super::{check_extension, write_shown};
use crate::{Context, Refusal};

#[derive(Args)]
pub(crate) struct Arguments {
    /// A model in TOML, JSON or a workbook, or - for standard input
    model: PathBuf,
    /// model, axes, reactions, deformed, axial, shear, moment, slope, buckling, mode, or the name of a result such as T or stress
    #[arg(long, value_name = "FIGURE", default_value = "model")]
    show: String,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE.svg")]
    output: Option<PathBuf>,
    /// The case, combination, spectrum or envelope [default: the first; for buckling, that of the lowest factor]
    #[arg(long, value_name = "NAME")]
    case: Option<String>,
    /// Show the envelope of the combinations; with --case, that name is an envelope's
    #[arg(long)]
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
    /// Show only what lies in this plane, such as x=6 or "z=12 ft", square on unless there is a --view
    #[arg(long, value_name = "AXIS=COORDINATE")]
    plane: Option<String>,
    /// Show only this storey, from the lowest: its floor, and what stands under it
    #[arg(long, value_name = "N", alias = "story")]
    storey: Option<NonZeroUsize>,
    /// Show only this group
    #[arg(long, value_name = "NAME")]
    group: Option<String>,
    /// What to label [default: what suits the figure and has room]
    #[arg(long, value_name = "WHAT,…", value_delimiter = ',', ignore_case = true)]
    labels: Vec<LabelName>,
    /// Which buckled shape or natural mode, from the lowest [default: 1]
    #[arg(long, value_name = "N", value_parser = mode_count())]
    mode: Option<usize>,
    /// Find the natural mode with the geometric stiffness of this case or combination
    #[arg(long, value_name = "NAME")]
    preload: Option<String>,
    #[command(flatten)]
    theory: Theory,
}

fn angles(text: &str) -> Result<[f64; 2], &'static str> {
    let both = text.split_once(',').map(|(a, b)| (a.trim().parse(), b.trim().parse()));
    match both {
        Some((Ok(azimuth), Ok(elevation))) => Ok([azimuth, elevation]),
        _ => Err("expected two angles, such as 45,30"),
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum LabelName {
    Nodes,
    #[value(alias = "elements")]
    Members,
    Sections,
    Values,
    Dimensions,
    #[value(alias = "off")]
    None,
}

impl LabelName {
    fn labelled(&self) -> Option<Labelled> {
        match self {
            Self::Nodes => Some(Labelled::Nodes),
            Self::Members => Some(Labelled::Members),
            Self::Sections => Some(Labelled::Sections),
            Self::Values => Some(Labelled::Values),
            Self::Dimensions => Some(Labelled::Dimensions),
            Self::None => None,
        }
    }
}

/// What `--show` names.
enum Subject {
    Model,
    Axes,
    Results(Show),
    Buckling,
    Mode,
}

impl Subject {
    fn named(name: &str) -> Self {
        match name.to_lowercase().as_str() {
            "model" => Self::Model,
            "axes" => Self::Axes,
            "reactions" => Self::Results(Show::Reactions),
            "buckling" => Self::Buckling,
            "mode" => Self::Mode,
            "deformed" => Self::Results(Show::Deformed),
            "axial" => Self::Results(Show::Axial),
            "shear" => Self::Results(Show::Shear),
            "moment" => Self::Results(Show::Moment),
            "slope" => Self::Results(Show::Slope),
            _ => Self::Results(Show::Quantity(name.to_owned())),
        }
    }
}

impl Arguments {
    pub fn run(mut self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let (output, mut options) = (self.output.as_deref(), PlotOptions::default());
        check_extension(output, &["svg"])?;
        (options.flip, options.scale, options.view) = (self.flip, self.scale, self.view);
        options.mode = self.mode.and_then(NonZeroUsize::new);
        let (model, subject) = (context.read(&self.model)?, Subject::named(&self.show));
        // As for `solve`, this word means the envelope of all the combinations, unless it is a name.
        if self
            .case
            .take_if(|name| name == "envelope" && model.result_name(name).is_err())
            .is_some()
        {
            self.envelope = true;
        }
        (options.case, options.envelope) = (self.case.clone(), self.envelope);
        self.check(&model, &subject)?;
        let plane = self.plane.as_deref().map(|text| Plane::read(text, &model));
        options.plane = plane.transpose().map_err(Refusal::usage)?;
        (options.storey, options.group) = (self.storey, self.group.clone());
        let labels = self.labels.iter().filter_map(LabelName::labelled);
        options.labels = (!self.labels.is_empty()).then(|| labels.collect());
        context.check_output(output)?;
        let (analysis, count) = (self.theory.analysis(Method::Auto), self.mode.unwrap_or(1));
        match subject {
            Subject::Model => {
                context.warn(&model.check())?;
                write_shown(context, output, |out| gusset_report::plot_model(&model, &options, out))
            }
            Subject::Axes => {
                context.warn(&model.check())?;
                write_shown(context, output, |out| gusset_report::plot_axes(&model, &options, out))
            }
            Subject::Results(show) => {
                let solution = context.analyse_with(&model, analysis)?;
                context.warn(solution.warnings())?;
                write_shown(context, output, |out| {
                    gusset_report::plot(&solution, &show, &options, out)
                })
            }
            Subject::Buckling => {
                let buckling = context.buckling(&model, analysis, count, self.case.as_deref())?;
                context.warn(buckling.warnings())?;
                write_shown(context, output, |out| {
                    gusset_report::plot_buckling(&buckling, &options, out)
                })
            }
            Subject::Mode => {
                let modes = context.modes(&model, analysis, count, self.preload.as_deref())?;
                context.warn(modes.warnings())?;
                write_shown(context, output, |out| gusset_report::plot_mode(&modes, &options, out))
            }
        }
    }

    /// Refuses an option that the figure would ignore.
    fn check(&self, model: &Model, subject: &Subject) -> Result<(), Refusal> {
        let analyses = Analyses {
            solve: matches!(subject, Subject::Results(_)),
            buckling: matches!(subject, Subject::Buckling),
            modes: matches!(subject, Subject::Mode),
        };
        let is_shape = analyses.buckling || analyses.modes;
        let fault = if self.mode.is_some() && !is_shape {
            "--mode needs --show buckling or --show mode"
        } else if self.preload.is_some() && !analyses.modes {
            "--preload needs --show mode"
        } else if self.case.is_some() && analyses.modes {
            "a natural mode has no --case; --preload NAME adds the geometric stiffness of one"
        } else if self.envelope
            && self.case.is_some()
            && model.envelopes().is_empty()
            && model.limit_states().is_empty()
        {
            "--case cannot be used with --envelope, as the model has no named `envelopes`"
        } else if matches!(subject, Subject::Axes) && (self.envelope || self.case.is_some()) {
            "the local axes have no --case or --envelope"
        } else if self.labels.len() > 1 && self.labels.contains(&LabelName::None) {
            "--labels none cannot go with other labels"
        } else if self.envelope && is_shape {
            "buckled shapes and natural modes have no --envelope"
        } else {
            return self.theory.check(model, analyses);
        };
        Err(Refusal::usage(Diagnostic::new("usage", fault)))
    }
}
