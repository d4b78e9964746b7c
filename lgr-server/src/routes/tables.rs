//! `/v1/tables`: the tables, and what one of them says of a label.

use axum::{
    Json,
    extract::{Path, Query},
    http::header,
    response::{Html, IntoResponse},
};
use lgr::internal::spelling;
use lgr_labels::rows::{CheckRow, VariantRow};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use crate::{
    app::State,
    limits,
    problem::{Problem, Result},
};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list_tables))
        .routes(routes!(table_page))
        .routes(routes!(check_under_table))
        .routes(routes!(list_variants))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct InSet {
    /// The set; needed only where several have a table of this name.
    set: Option<String>,
}

#[derive(Serialize, ToSchema)]
struct TableRow<'a> {
    /// The stem of its file's name.
    name: &'a str,
    version: Option<&'a str>,
    date: Option<&'a str>,
    set: &'a str,
}

/// List the tables
#[utoipa::path(get, path = "/v1/tables", responses((status = 200, description = "By set and name", body = [TableRow])))]
async fn list_tables(app: State) -> impl IntoResponse {
    let catalog = app.catalog();
    let rows = catalog.sets.iter().flat_map(|(set, tables)| {
        tables.as_set().members().iter().map(|table| TableRow {
            name: table.name(),
            version: table.version(),
            date: table.date(),
            set,
        })
    });
    Json(rows.collect::<Vec<_>>()).into_response()
}

/// Show a whole table as a web page
#[utoipa::path(get, path = "/v1/tables/{table}/page", params(("table", Path), InSet),
    responses((status = 200, description = "The page", content_type = "text/html"),
        (status = 404, description = "There is no such set or table"),
        (status = 503, description = "Too much slow work is under way; try again"), Problem))]
async fn table_page(
    app: State,
    Path(table): Path<String>,
    Query(InSet { set }): Query<InSet>,
) -> Result {
    let page = app
        .slowly(move |catalog| {
            Ok(catalog.scope(set.as_deref(), Some(&table))?.ruleset("").to_searchable_html())
        })
        .await?;
    // The page states its own policy, with its script's digest, before any of the table's text.
    let own = page
        .split("Content-Security-Policy\" content=\"")
        .nth(1)
        .and_then(|rest| rest.split('"').next());
    let policy =
        format!("{}; base-uri 'none'; frame-ancestors 'none'", own.unwrap_or("default-src 'none'"));
    Ok(([(header::CONTENT_SECURITY_POLICY, policy)], Html(page)).into_response())
}

/// Check a label under one table
#[utoipa::path(get, path = "/v1/tables/{table}/labels/{label}", params(("table", Path), ("label", Path), InSet),
    responses((status = 200, description = "The verdict, valid or not", body = CheckRow),
        (status = 404, description = "There is no such set or table"), Problem))]
async fn check_under_table(
    app: State,
    Path((table, label)): Path<(String, String)>,
    Query(InSet { set }): Query<InSet>,
) -> Result {
    let read = spelling::read(&label);
    let verdict = app.catalog().scope(set.as_deref(), Some(&table))?.verdict(&read);
    Ok(Json(CheckRow::new(&label, &verdict)).into_response())
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Paging {
    /// The set; needed only where several have a table of this name.
    set: Option<String>,
    /// Only variants with these dispositions, separated by commas.
    disposition: Option<String>,
    /// Leaves out variants that mix scripts.
    #[serde(default)]
    single_script: bool,
    /// The number of variants to pass over; at most 100,000.
    #[serde(default)]
    offset: u32,
    /// The most variants in the page: 100 unless given, and at most 1,000.
    limit: Option<usize>,
}

#[derive(Serialize, ToSchema)]
struct VariantPage<'a> {
    /// In code point order.
    variants: Vec<VariantRow<'a>>,
    /// The number on all pages. It can be too large for a 64-bit integer.
    #[schema(value_type = f64)]
    count: u128,
    /// Whether `count` is exact, and not an upper bound.
    exact: bool,
    /// The `offset` of the next page, if there is one.
    next: Option<usize>,
}

/// List a label's variants
#[utoipa::path(get, path = "/v1/tables/{table}/labels/{label}/variants", params(("table", Path), ("label", Path), Paging),
    responses((status = 200, description = "One page", body = VariantPage),
        (status = 404, description = "There is no such set or table"),
        (status = 422, description = "A label is refused"),
        (status = 503, description = "Too much slow work is under way; try again"), Problem))]
async fn list_variants(
    app: State,
    Path((table, input)): Path<(String, String)>,
    Query(paging): Query<Paging>,
) -> Result {
    let (offset, limit) = (paging.offset as usize, paging.limit.unwrap_or(100));
    if !(1..=limits::PAGE).contains(&limit) || i64::from(paging.offset) > limits::OFFSET {
        return Err(Problem::bad_request(format!(
            "`limit` is from 1 to {}, and `offset` at most {}",
            limits::PAGE,
            limits::OFFSET
        )));
    }
    app.slowly(move |catalog| {
        let (label, scope) =
            (spelling::read(&input)?, catalog.scope(paging.set.as_deref(), Some(&table))?);
        let tables = scope.tables();
        if let Some(reason) = tables.check(&label).reason {
            return Err(Problem::unprocessable(reason));
        }
        let mut variants =
            tables.variants(&label).map_err(|why| Problem::unprocessable(why.to_string()))?;
        if let Some(names) = &paging.disposition {
            let only = tables.dispositions(names.split(','));
            variants =
                variants.only(&only.map_err(|error| Problem::bad_request(error.to_string()))?);
        }
        if paging.single_script {
            variants = variants.single_script();
        }
        let count = variants.total();
        let page = variants
            .by_ref()
            .skip(offset)
            .take(limit)
            .map(|variant| VariantRow::new(&input, &variant))
            .collect();
        let next = variants.next().map(|_| offset + limit);
        Ok(Json(VariantPage { variants: page, count: count.get(), exact: count.is_exact(), next })
            .into_response())
    })
    .await
}
