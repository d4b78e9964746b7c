//! The routes of `gbxyz/lgr_server`, for the programs that already call it.

use std::fmt::Display;

use axum::{Json, extract::Path};
use lgr::{Disposition, Label, Reason, Table};
use lgr_tables::internal::Mappings;
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use crate::{
    app::{App, State},
    catalog::{Catalog, Scope},
    limits,
    problem::{Problem, Result},
};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(heartbeat))
        .routes(routes!(describe))
        .routes(routes!(all_variants))
        .routes(routes!(compare))
}

/// Say that the server is up
#[utoipa::path(get, path = "/heartbeat", tag = "drop-in", responses((status = 200, description = "Always `true`", body = bool, content_type = "application/json")))]
async fn heartbeat() -> Json<bool> {
    Json(true)
}

#[derive(Serialize, ToSchema)]
struct Forms {
    u_label: String,
    a_label: Option<String>,
    code_points: Vec<u32>,
    /// `valid`, `invalid`, `blocked` or `allocatable`.
    disposition: &'static str,
}

impl Forms {
    fn new(u_label: &str, disposition: Disposition) -> Self {
        let disposition = match disposition {
            Disposition::Valid | Disposition::Invalid | Disposition::Allocatable => disposition,
            Disposition::Activated => Disposition::Allocatable,
            _ => Disposition::Blocked,
        };
        Self {
            u_label: u_label.into(),
            a_label: a_label(u_label),
            code_points: u_label.chars().map(u32::from).collect(),
            disposition: disposition.as_str(),
        }
    }
}

fn a_label(label: &str) -> Option<String> {
    lgr::to_a_label(label).ok().map(|encoded| encoded.as_str().into())
}

#[derive(Serialize, ToSchema)]
struct Description {
    #[serde(flatten)]
    forms: Forms,
    tag: String,
    /// Those that the table lacks, or that are out of context.
    invalid_code_points: Vec<u32>,
    eligible: bool,
    /// In ASCII form.
    index_label: Option<String>,
    is_index_label: bool,
    /// No fewer than its variants, with the label itself.
    approx_variants: u64,
}

fn scope<'a>(catalog: &'a Catalog, set: &str, tag: &str) -> Result<Scope<'a>> {
    let is_subtag = |part: &str| {
        (1..=8).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    let is_tag =
        || tag.split('-').all(is_subtag) && tag.starts_with(|c: char| c.is_ascii_alphabetic());
    catalog.scope(Some(set), Some(tag)).map_err(|unknown| {
        if is_tag() {
            unknown
        } else {
            Problem::bad_request(format!("`{tag}` is not a language tag"))
        }
    })
}

/// A label's Unicode form, if it meets IDNA2008.
fn decode(app: &App, label: &str) -> Result<Label> {
    let decoded = app.idna.as_table().check(label).and_then(|_| lgr::to_u_label(label));
    decoded.map_err(|why| Problem::not_found(format!("the label fails IDNA2008: {why}")))
}

/// The number of ways to write a label with the table's mappings.
fn estimate(table: &Table, label: &str) -> u64 {
    let (mut ways, mut end) = ([0u64; lgr::MAX_CODE_POINTS + 1], 0);
    ways[0] = 1;
    table.each_spelling(label, Mappings::InContext, |span, _| {
        ways[span.end] = ways[span.end].saturating_add(ways[span.start]);
        end = end.max(span.end);
    });
    ways[end]
}

/// The same if each step takes the longest sequence that it can. The original's limit is on this.
fn low_estimate(table: &Table, label: &str) -> u64 {
    let mut spans = Vec::new();
    table.each_spelling(label, Mappings::InContext, |span, _| spans.push(span));
    let (mut ways, mut start) = (1u64, 0);
    while let Some(longest) =
        spans.iter().filter(|span| span.start == start).max_by_key(|span| span.end)
    {
        // Only single code points are visited as themselves.
        let count =
            spans.iter().filter(|&span| span == longest).count() + usize::from(longest.len() > 1);
        (ways, start) = (ways.saturating_mul(count as u64), longest.end);
    }
    ways
}

fn ineligible(why: impl Display) -> Problem {
    Problem::not_found(format!("the label is not eligible: {why}"))
}

/// Describe a label
#[utoipa::path(get, path = "/{set}/{tag}/{label}", tag = "drop-in", params(("set", Path), ("tag", Path), ("label", Path)),
    responses((status = 200, description = "The label, eligible or not", body = Description),
        (status = 404, description = "There is no such set or table, or a label is refused")))]
async fn describe(
    app: State,
    Path((set, tag, label)): Path<(String, String, String)>,
) -> Result<Json<Description>> {
    let catalog = app.catalog();
    let (scope, label) = (scope(&catalog, &set, &tag)?, decode(&app, &label)?);
    let table = scope.tables().table_for(&label);
    let verdict = table.check(&label);
    let forms = Forms::new(&label, verdict.unwrap_or(Disposition::Invalid));
    let is_whole = !verdict.is_err_and(|why| !matches!(why.reason(), Reason::Action { .. }));
    let offenders =
        if is_whole { Vec::new() } else { lgr::internal::advice::offenders(table, &label) };
    let index = is_whole.then(|| table.index_label(&label).to_string());
    Ok(Json(Description {
        tag,
        invalid_code_points: offenders.into_iter().map(|at| forms.code_points[at]).collect(),
        eligible: verdict.is_ok(),
        index_label: index.as_deref().and_then(a_label),
        is_index_label: index.as_deref() == Some(&label),
        approx_variants: estimate(table, &label),
        forms,
    }))
}

/// List all of a label's variants
#[utoipa::path(get, path = "/{set}/{tag}/{label}/variants", tag = "drop-in", params(("set", Path), ("tag", Path), ("label", Path)),
    responses((status = 200, description = "Without the label itself", body = [Forms]),
        (status = 404, description = "There is no such set or table, or a label is refused"),
        (status = 503, description = "Too much slow work is under way; try again")))]
async fn all_variants(
    app: State,
    Path((set, tag, label)): Path<(String, String, String)>,
) -> Result<Json<Vec<Forms>>> {
    let (label, limit) = (decode(&app, &label), app.max_variants);
    app.slowly(move |catalog| {
        let (scope, label) = (scope(catalog, &set, &tag)?, label?);
        let table = scope.tables().table_for(&label);
        let variants = table.variants(&label).map_err(ineligible)?;
        let many = estimate(table, &label);
        if many > limit && (low_estimate(table, &label) > limit || many > limit * limits::LEEWAY) {
            return Err(Problem::bad_request(format!(
                "the label has about {many} variants, and the limit is {limit}"
            )));
        }
        let usable = variants.filter(|variant| variant.a_label().is_some());
        Ok(Json(
            usable.map(|variant| Forms::new(variant.u_label(), variant.disposition())).collect(),
        ))
    })
    .await
}

/// Say whether two labels have one index label, or collide in any other way
#[utoipa::path(get, path = "/{set}/{tag}/{label}/{other}", tag = "drop-in", params(("set", Path), ("tag", Path), ("label", Path), ("other", Path)),
    responses((status = 200, description = "The answer", body = bool, content_type = "application/json"),
        (status = 404, description = "There is no such set or table, or a label is refused"),
        (status = 503, description = "Too much slow work is under way; try again")))]
async fn compare(
    app: State,
    Path((set, tag, label, other)): Path<(String, String, String, String)>,
) -> Result<Json<bool>> {
    let (a, b) = (decode(&app, &label), decode(&app, &other));
    app.slowly(move |catalog| {
        let (scope, a, b) = (scope(catalog, &set, &tag)?, a?, b?);
        for label in [&a, &b] {
            scope.tables().table_for(label).check(label).map_err(ineligible)?;
        }
        Ok(Json(scope.judge().as_set().collides(&a, &b)))
    })
    .await
}
