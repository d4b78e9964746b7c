//! `/v1/labels` and its like: what a whole set, or a table chosen from it, says of labels.

use axum::{
    Json,
    extract::{Path, Query},
    http::StatusCode,
    response::IntoResponse,
};
use lgr::{Advice, Reason, Verdict, internal::spelling};
use lgr_labels::rows::CheckRow;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use crate::{
    app::State,
    catalog::Choice,
    limits,
    problem::{Body, Problem, Result},
};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(check))
        .routes(routes!(check_batch))
        .routes(routes!(key))
        .routes(routes!(collides))
        .routes(routes!(explain))
}

/// Check a label, and list the tables that accept it
#[utoipa::path(get, path = "/v1/labels/{label}", params(("label", Path), Choice),
    responses((status = 200, description = "The verdict, valid or not", body = CheckRow),
        (status = 404, description = "There is no such set or table"), Problem))]
async fn check(app: State, Path(label): Path<String>, Query(choice): Query<Choice>) -> Result {
    let read = spelling::read(&label);
    Ok(Json(CheckRow::new(&label, &app.catalog().chosen(&choice)?.verdict(&read))).into_response())
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct Batch {
    /// At most 10,000, in either form.
    labels: Vec<String>,
    /// Leaves the valid labels out of the answer, which is much faster where most are valid.
    #[serde(default)]
    only_invalid: bool,
}

/// Check many labels
#[utoipa::path(post, path = "/v1/labels", params(Choice), request_body = Batch,
    responses((status = 200, description = "The verdicts, in order", body = [CheckRow]),
        (status = 404, description = "There is no such set or table"),
        (status = 503, description = "Too much slow work is under way; try again"), Problem))]
async fn check_batch(
    app: State,
    Query(choice): Query<Choice>,
    Body(Batch { labels, only_invalid }): Body<Batch>,
) -> Result {
    if labels.len() > limits::BATCH {
        return Err(Problem::new(
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("a batch may have {} labels", limits::BATCH),
        ));
    }
    app.slowly(move |catalog| {
        let scope = catalog.chosen(&choice)?;
        let read: Vec<_> = labels.iter().map(|label| spelling::read(label)).collect();
        let answered = if only_invalid { scope.invalid(&read) } else { (0..read.len()).collect() };
        let verdicts: Vec<_> = answered.iter().map(|&index| scope.verdict(&read[index])).collect();
        let rows = answered.iter().zip(&verdicts);
        let rows: Vec<_> =
            rows.map(|(&index, verdict)| CheckRow::new(&labels[index], verdict)).collect();
        Ok(Json(rows).into_response())
    })
    .await
}

#[derive(Serialize, ToSchema)]
#[expect(clippy::struct_field_names, reason = "they are the names in the answer")]
struct Key {
    input: String,
    /// Equal for any two labels that collide. It changes with `key_version`.
    key: String,
    /// 16 hexadecimal digits that differ between two sets of tables if any label's key does.
    key_version: String,
}

/// Give a label's bucket key, to store in a database of your own
#[utoipa::path(get, path = "/v1/labels/{label}/key", params(("label", Path), Choice),
    responses((status = 200, description = "The key", body = Key),
        (status = 404, description = "There is no such set or table"),
        (status = 422, description = "A label is refused"), Problem))]
async fn key(
    app: State,
    Path(input): Path<String>,
    Query(choice): Query<Choice>,
) -> Result<Json<Key>> {
    let catalog = app.catalog();
    let scope = catalog.chosen(&choice)?;
    let key = scope.judge().bucket_key(&spelling::read(&input)?)?;
    let key_version = format!("{:016x}", scope.judge().key_version());
    Ok(Json(Key { input, key, key_version }))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Pair {
    /// A label in either form.
    a: String,
    /// Another.
    b: String,
}

#[derive(Serialize, ToSchema)]
struct Collision {
    collides: bool,
}

/// Say whether two labels collide
#[utoipa::path(get, path = "/v1/collides", params(Pair, Choice),
    responses((status = 200, description = "The answer", body = Collision),
        (status = 404, description = "There is no such set or table"),
        (status = 422, description = "A label is refused"),
        (status = 503, description = "Too much slow work is under way; try again"), Problem))]
async fn collides(
    app: State,
    Query(pair): Query<Pair>,
    Query(choice): Query<Choice>,
) -> Result<Json<Collision>> {
    let (a, b) = (spelling::read(&pair.a)?, spelling::read(&pair.b)?);
    app.slowly(move |catalog| {
        Ok(Json(Collision { collides: catalog.chosen(&choice)?.judge().collides(&a, &b)? }))
    })
    .await
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Typed {
    /// Any text.
    label: String,
}

#[derive(Serialize, ToSchema)]
struct Explanation<'a> {
    verdict: CheckRow<'a>,
    /// The table that the rest is about: the one chosen, or the nearest in the set.
    table: &'a str,
    set: &'a str,
    code_points: Vec<CodePoint>,
    /// The table's rule that the label fails, if that is why it is invalid.
    rule: Option<Rule<'a>>,
    /// The first part of the verdict's `reason`: the fault, in the table's terms.
    fault: Option<String>,
    /// The rest of it: what that means in plain words, its likely cause and a spelling that would pass.
    advice: Vec<String>,
}

#[derive(Serialize, ToSchema)]
struct CodePoint {
    value: u32,
    /// Its name in Unicode.
    name: Option<String>,
    offends: bool,
}

#[derive(Serialize, ToSchema)]
struct Rule<'a> {
    name: &'a str,
    /// What the table's author says of it.
    comment: Option<&'a str>,
    /// Close to a regular expression, with `@` for the code point itself.
    pattern: String,
}

/// Explain a verdict, code point by code point
#[utoipa::path(get, path = "/v1/explain", params(Typed, Choice),
    responses((status = 200, description = "The verdict, valid or not", body = Explanation),
        (status = 404, description = "There is no such set or table"), Problem))]
async fn explain(
    app: State,
    Query(Typed { label: input }): Query<Typed>,
    Query(choice): Query<Choice>,
) -> Result {
    let (catalog, read) = (app.catalog(), spelling::read(&input));
    let (scope, label) = (catalog.chosen(&choice)?, read.as_deref().unwrap_or_default());
    let (verdict, ruleset) = (scope.verdict(&read), scope.ruleset(label));
    let (table, offenders) =
        (ruleset.as_table(), lgr::internal::advice::offenders(ruleset.as_table(), label));
    let code_points =
        verdict.u_label.as_deref().unwrap_or_default().chars().enumerate().map(|(index, c)| {
            CodePoint {
                value: c.into(),
                name: unicode_names2::name(c).map(|name| name.to_string()),
                offends: offenders.contains(&index),
            }
        });
    let rule = match table.check(label).map_err(|why| why.reason()) {
        Err(Reason::Context { rule: name, .. } | Reason::Action { rule: Some(name), .. }) => {
            ruleset.describe_rule(name).map(|(comment, pattern)| Rule { name, comment, pattern })
        }
        _ => None,
    };
    let explanation = Explanation {
        verdict: CheckRow::new(&input, &verdict),
        table: table.name(),
        set: scope.name,
        code_points: code_points.collect(),
        rule,
        fault: verdict.rejection.map(|rejection| rejection.to_string()),
        advice: plain_words(&verdict),
    };
    Ok(Json(explanation).into_response())
}

/// A verdict's advice. A table's comment on its rule is written for experts, so that comes last.
pub fn plain_words(verdict: &Verdict<'_>) -> Vec<String> {
    let mut advice: Vec<_> = verdict.advice.iter().collect();
    advice.sort_by_key(|advice| matches!(advice, Advice::Rule { .. }));
    advice.into_iter().map(ToString::to_string).collect()
}
