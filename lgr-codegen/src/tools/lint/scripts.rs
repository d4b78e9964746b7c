//! Registrable code points from a script that the table's languages are not written in.

use std::collections::HashSet;

use icu_properties::{props::Script, script::ScriptWithExtensions};

use crate::{
    diagnostic::Report,
    model::{Lgr, Notation},
    tools::language::scripts_of,
    unicode::script_name,
};

pub fn lint(lgr: &Lgr, report: &mut Report) {
    let implied: Option<Vec<_>> =
        lgr.meta.languages.iter().map(|tag| scripts_of(&tag.text)).collect();
    let Some(mut implied) = implied.filter(|all| !all.is_empty()).map(|all| all.concat()) else {
        return;
    };
    implied.extend([Script::Common, Script::Inherited]);
    let data = ScriptWithExtensions::new();
    let fits = |c| {
        implied.iter().any(|&script| data.get_script_val(c) == script || data.has_script(c, script))
    };
    let mut reported = HashSet::new();
    for entry in lgr.entries.iter().filter(|entry| !entry.is_target_only()) {
        for c in entry.chars().filter(|&c| !fits(c) && reported.insert(script_name(c))) {
            let message = format!(
                "stray script: {} is {}, which the table's language tags do not imply, and it is registrable",
                Notation(&[c]),
                script_name(c)
            );
            report.warn(entry.span, message);
        }
    }
}
