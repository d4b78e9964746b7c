//! `/v1/compare`: two labels or names, and why they do or do not collide.

use std::sync::LazyLock;

use axum::{Json, extract::Query};
use lgr::{Tables, internal::spelling};
use lgr_codegen::{Ruleset, internal::script_name};
use lgr_labels::internal::Comparison;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use crate::{
    app::State,
    catalog::{Choice, Scope},
    problem::{Problem, Result},
};

/// It takes a moment to make, so a server that compares nothing does without.
static CONFUSABLES: LazyLock<Tables> = LazyLock::new(Tables::confusables_for_collisions);

pub fn routes() -> Routes {
    Routes::new().routes(routes!(compare))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Texts {
    /// A label, a name, a URL or a mail address, in either form and any case.
    a: String,
    /// Another. A label is compared only with a label.
    b: String,
}

#[derive(Serialize, ToSchema)]
struct Likeness {
    /// The label or the host in each, in lower case and in Unicode form.
    names: [String; 2],
    /// The labels that decide: those in front of the suffix that the names share. There are none if
    /// the names are the same, or one ends the other.
    labels: Option<[Spelt; 2]>,
    /// Whether the names are the same, or those labels collide.
    collides: bool,
    /// The tables in which those labels collide. There may be none, if it takes the variants of several.
    tables: Vec<&'static str>,
    /// The same among the tables that only block.
    blocking: Vec<&'static str>,
    /// The zone that both names are in, as a `set`. Unless a table is chosen, its tables count too.
    zone: Option<String>,
    /// The same among those.
    zone_tables: Vec<&'static str>,
    /// A label of each name, at any level, that the table `confusables` joins. `I` also counts as `l`.
    look_alikes: Option<[Spelt; 2]>,
}

#[derive(Serialize, ToSchema)]
struct Spelt {
    label: String,
    letters: Vec<Letter>,
}

fn spelt(labels: [&String; 2]) -> [Spelt; 2] {
    labels.map(|label| Spelt {
        label: label.clone(),
        letters: label.chars().map(Letter::new).collect(),
    })
}

#[derive(Serialize, ToSchema)]
struct Letter {
    value: u32,
    /// Its name in Unicode.
    name: Option<String>,
    /// Its script, such as `Cyrillic`. Digits and the hyphen have `Common`.
    script: &'static str,
}

impl Letter {
    fn new(c: char) -> Self {
        let name = unicode_names2::name(c).map(|name| name.to_string());
        Self { value: c.into(), name, script: script_name(c) }
    }
}

/// Compare two labels or names
#[utoipa::path(get, path = "/v1/compare", params(Texts, Choice),
    responses((status = 200, description = "The answer", body = Likeness),
        (status = 404, description = "There is no such set or table"),
        (status = 422, description = "They cannot be compared"),
        (status = 503, description = "Too much slow work is under way; try again"), Problem))]
async fn compare(
    app: State,
    Query(texts): Query<Texts>,
    Query(choice): Query<Choice>,
) -> Result<Json<Likeness>> {
    let (a, b) = (spelling::read(&texts.a)?, spelling::read(&texts.b)?);
    let comparison = Comparison::new([&a, &b]).map_err(Problem::unprocessable)?;
    app.slowly(move |catalog| {
        let scope = catalog.chosen(&choice)?;
        let judge = scope.judge();
        let colliding = |rulesets: &[Ruleset]| {
            let tables = rulesets.iter().map(Ruleset::as_table);
            let colliding = tables.filter(|&table| comparison.collides_in(table));
            colliding.map(lgr::Table::name).collect()
        };
        let zone = catalog.zone(&comparison.suffix()).filter(|_| choice.table.is_none());
        let zone_tables = zone.as_ref().map(Scope::tables);
        Ok(Json(Likeness {
            names: comparison.names(),
            labels: comparison.deciding().map(spelt),
            collides: zone_tables.into_iter().chain([judge]).any(|it| comparison.collides(it)),
            tables: colliding(judge.rulesets()),
            blocking: colliding(judge.loaded().blocking()),
            zone: zone.as_ref().map(|zone| zone.name.into()),
            zone_tables: colliding(zone_tables.map_or(&[], Tables::rulesets)),
            look_alikes: comparison.look_alikes(&CONFUSABLES).map(spelt),
        }))
    })
    .await
}
