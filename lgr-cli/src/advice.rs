//! The library's advice, in terms of the command's options.

use lgr::{Advice, Doubt, Verdict};

pub const ROW: &str = "if this is a row of a CSV or TSV file, give `--column`";

pub fn worded(verdict: Verdict<'_>) -> Verdict<'_> {
    verdict.worded(|advice| match advice {
        Advice::WholeName { origin, .. } if origin.contains(['/', ':', '?', '@']) => {
            format!("{advice}, or use `lgr name`")
        }
        Advice::WholeName { origin, .. } => {
            format!("{advice}, or `--origin {origin}`, or use `lgr name`")
        }
        Advice::Row => ROW.into(),
        _ => advice.to_string(),
    })
}

pub fn doubt(doubt: &Doubt) -> String {
    match doubt {
        Doubt::WholeName => {
            "a whole domain name; give `--origin`, or `--names` to `collisions`".into()
        }
        Doubt::Row => "a row of a CSV or TSV file; give `--column`".into(),
        Doubt::Symbol => format!("{doubt}, which `--map` does not remove"),
        Doubt::Unmapped(mapped) => {
            format!("not a label as it stands; `--map` reads it as `{mapped}`")
        }
        _ => doubt.to_string(),
    }
}
