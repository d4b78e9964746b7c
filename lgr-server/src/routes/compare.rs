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
    catalog::Choice,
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
struct Compared {
    /// The label or the host in each, in lower case and in Unicode form.
    names: [String; 2],
    /// The letters of each of those.
    letters: [Vec<Letter>; 2],
    /// The labels that decide: those in front of the suffix that the names share. There are none if
    /// the names are the same, or one ends the other.
    labels: Option<[String; 2]>,
    /// Whether those labels collide.
    collides: bool,
    /// The tables in which they do. There may be none, if it takes the variants of several.
    tables: Vec<&'static str>,
    /// The same among the tables that only block.
    blocking: Vec<&'static str>,
    /// Whether they collide in the table `confusables`.
    look_alike: bool,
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
    responses((status = 200, description = "The answer", body = Compared),
        (status = 404, description = "There is no such set or table"),
        (status = 422, description = "They cannot be compared"),
        (status = 503, description = "Too much slow work is under way; try again"), Problem))]
async fn compare(
    app: State,
    Query(texts): Query<Texts>,
    Query(choice): Query<Choice>,
) -> Result<Json<Compared>> {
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
        Ok(Json(Compared {
            letters: comparison
                .names
                .each_ref()
                .map(|name| name.chars().map(Letter::new).collect()),
            collides: comparison.collides(judge),
            tables: colliding(judge.rulesets()),
            blocking: colliding(judge.loaded().blocking()),
            look_alike: comparison.collides(&CONFUSABLES),
            names: comparison.names,
            labels: comparison.labels,
        }))
    })
    .await
}
