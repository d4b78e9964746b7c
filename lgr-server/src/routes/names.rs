//! `/v1/names` and its like: whole names, and the hosts of URLs and mail addresses.

use axum::{
    Json,
    extract::{Path, Query},
    http::StatusCode,
    response::IntoResponse,
};
use lgr::{
    Tables,
    names::{LabelVerdict, NameChecker, Profile},
};
use lgr_labels::rows::NameRow;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::{Routes, labels::plain_words};
use crate::{
    app::State,
    catalog::{Catalog, Scope},
    limits,
    problem::{Body, Problem, Result},
};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(check_name))
        .routes(routes!(check_names))
        .routes(routes!(explain_name))
        .routes(routes!(suffixes))
}

/// What judges a name. With neither a table nor a set, it is the server's zones if it has any.
#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Rules {
    /// `lookup`, which is the default, `url` or `registration`.
    profile: Option<String>,
    /// A table to judge every non-ASCII label but the last, in place of the zones.
    table: Option<String>,
    /// A set to do the same, or the one that has that table.
    set: Option<String>,
}

impl Rules {
    fn apply(&self, catalog: &Catalog, answer: impl FnOnce(NameChecker<'_>) -> Result) -> Result {
        let profile = self.profile.as_deref().map_or(Ok(Profile::default()), str::parse);
        let checker = NameChecker::new(profile.map_err(Problem::bad_request)?);
        match (self.set.as_deref(), self.table.as_deref(), &catalog.zones) {
            (None, None, Some(zones)) => answer(checker.zones(zones)),
            (None, None, None) => answer(checker),
            (set, table, _) => answer(checker.table(catalog.scope(set, table)?.tables())),
        }
    }
}

/// Check a whole name, or the host of a URL or a mail address
#[utoipa::path(get, path = "/v1/names/{name}", params(("name", Path), Rules),
    responses((status = 200, description = "The verdict, valid or not", body = NameRow),
        (status = 404, description = "There is no such set or table"), Problem))]
async fn check_name(app: State, Path(name): Path<String>, Query(rules): Query<Rules>) -> Result {
    rules.apply(&app.catalog(), |checker| {
        Ok(Json(NameRow::new(&name, &checker.check(&name))).into_response())
    })
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct NameBatch {
    /// At most 10,000 names, URLs or mail addresses.
    names: Vec<String>,
}

/// Check many names
#[utoipa::path(post, path = "/v1/names", params(Rules), request_body = NameBatch,
    responses((status = 200, description = "The verdicts, in order", body = [NameRow]),
        (status = 404, description = "There is no such set or table"),
        (status = 503, description = "Too much slow work is under way; try again"), Problem))]
async fn check_names(
    app: State,
    Query(rules): Query<Rules>,
    Body(NameBatch { names }): Body<NameBatch>,
) -> Result {
    if names.len() > limits::BATCH {
        let detail = format!("a batch may have {} names", limits::BATCH);
        return Err(Problem::new(StatusCode::PAYLOAD_TOO_LARGE, detail));
    }
    app.slowly(move |catalog| {
        rules.apply(catalog, |checker| {
            let verdicts: Vec<_> = names.iter().map(|name| checker.check(name)).collect();
            let rows =
                names.iter().zip(&verdicts).map(|(name, verdict)| NameRow::new(name, verdict));
            Ok(Json(rows.collect::<Vec<_>>()).into_response())
        })
    })
    .await
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct TypedName {
    /// Any text.
    name: String,
}

#[derive(Serialize, ToSchema)]
struct NameExplanation<'a> {
    verdict: NameRow<'a>,
    /// From left to right. There are none if the fault is that of the whole text.
    labels: Vec<LabelOfName>,
    /// If a zone judges the name: its tables, as a `set`.
    zone: Option<String>,
    /// Whether a table accepts some label, and no other label could hide a look-alike. Each of those is
    /// plain ASCII, is in the zone's suffix, or is a TLD that the tables would accept.
    is_judged: bool,
    /// If one of a table's own rules refuses a label: what that means in plain words.
    advice: Vec<String>,
}

#[derive(Serialize, ToSchema)]
struct LabelOfName {
    unicode: String,
    ascii: Option<String>,
    /// `valid`, `invalid`, or `unchecked` if the protocol holds and no table judges the label.
    status: &'static str,
    reason: Option<String>,
    /// If tables judge it: those that accept it.
    tables: Option<Vec<&'static str>>,
    /// If it is invalid: a stable word for why, such as `not-in-repertoire`.
    code: Option<&'static str>,
    /// Where the fault is, in code points from 1.
    position: Option<usize>,
}

/// Explain the verdict on a name, label by label
#[utoipa::path(get, path = "/v1/explain-name", params(TypedName, Rules),
    responses((status = 200, description = "The verdict, valid or not", body = NameExplanation),
        (status = 404, description = "There is no such set or table"), Problem))]
async fn explain_name(
    app: State,
    Query(TypedName { name }): Query<TypedName>,
    Query(rules): Query<Rules>,
) -> Result {
    let catalog = app.catalog();
    rules.apply(&catalog, |checker| {
        let label = |label: LabelVerdict| LabelOfName {
            unicode: label.unicode,
            ascii: label.ascii,
            status: label.status.as_str(),
            reason: label.reason,
            tables: label.tables,
            code: label.code,
            position: label.position,
        };
        let (verdict, labels) = (checker.check(&name), checker.labels(&name));
        let verdict = NameRow::new(&name, &verdict);
        let in_suffix = verdict.suffix.map_or(0, |suffix| suffix.split('.').count());
        let (below, suffix) = labels.split_at(labels.len().saturating_sub(in_suffix));
        let suffix: Vec<_> = suffix.iter().filter_map(|label| label.ascii.as_deref()).collect();
        let zone = catalog.zone(&suffix.join("."));
        let chosen = catalog.scope(rules.set.as_deref(), rules.table.as_deref()).ok();
        let tables = zone.as_ref().or(chosen.as_ref()).map(Scope::tables);
        let explanation = NameExplanation {
            verdict,
            zone: zone.as_ref().map(|zone| zone.name.into()),
            is_judged: is_judged(below, tables.filter(|_| zone.is_none())),
            advice: tables.map(|tables| advice(below, tables)).unwrap_or_default(),
            labels: labels.into_iter().map(label).collect(),
        };
        Ok(Json(explanation).into_response())
    })
}

/// `for_tld` are the tables to try the last of the labels on, if that is a TLD.
fn is_judged(labels: &[LabelVerdict], for_tld: Option<&Tables>) -> bool {
    let is_accepted = |label: &LabelVerdict| label.tables.as_ref().is_some_and(|it| !it.is_empty());
    let is_harmless = |(index, label): (usize, &LabelVerdict)| {
        let is_fair_tld =
            index + 1 == labels.len() && for_tld.is_some_and(|it| it.is_valid(&label.unicode));
        is_accepted(label) || label.unicode.is_ascii() || is_fair_tld
    };
    labels.iter().any(is_accepted) && labels.iter().enumerate().all(is_harmless)
}

fn advice(labels: &[LabelVerdict], tables: &Tables) -> Vec<String> {
    let refused = labels.iter().find(|label| matches!(label.code, Some("context" | "action")));
    refused.map(|label| plain_words(&tables.check(&label.unicode))).unwrap_or_default()
}

#[derive(Serialize, ToSchema)]
struct Suffix {
    /// In ASCII form.
    suffix: String,
    tables: Vec<&'static str>,
}

/// List the zones that judge names
#[utoipa::path(get, path = "/v1/suffixes",
    responses((status = 200, description = "Each suffix, with its tables", body = [Suffix]), Problem))]
async fn suffixes(app: State) -> Json<Vec<Suffix>> {
    let catalog = app.catalog();
    let rows =
        catalog.zones.iter().flat_map(lgr::names::Zones::iter).map(|(suffix, tables)| Suffix {
            suffix: suffix.into(),
            tables: tables.as_set().members().iter().map(|table| table.name()).collect(),
        });
    Json(rows.collect())
}
