//! `/v1/zone/tlds`: the zone's name, and its variant TLDs.

use axum::{Json, extract::Path, http::StatusCode};
use lgr_zone::{Tld, Zone};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::{Routes, zone::zone};
use crate::{
    app::State,
    problem::{Body, Problem, Result},
    register::Access,
};

pub fn routes() -> Routes {
    Routes::new().routes(routes!(list_tlds, add_tld)).routes(routes!(set_tld))
}

#[derive(Serialize, ToSchema)]
struct TldRow {
    unicode: String,
    ascii: String,
    /// Null if it offers all of the zone's.
    tables: Option<Vec<String>>,
}

impl From<Tld> for TldRow {
    fn from(Tld { unicode, ascii, tables, .. }: Tld) -> Self {
        Self { unicode, ascii, tables }
    }
}

fn names(tables: Option<&Vec<String>>) -> Vec<&str> {
    tables.into_iter().flatten().map(String::as_str).collect()
}

/// List the zone's TLDs, its own name first
#[utoipa::path(get, path = "/v1/zone/tlds", security(("token" = [])),
    responses((status = 200, description = "None if the zone has no name", body = Vec<TldRow>), Problem))]
async fn list_tlds(app: State) -> Result<Json<Vec<TldRow>>> {
    let tlds = zone(&app)?.run(Access::Read, String::new(), |zone, _| zone.tlds()).await?;
    Ok(Json(tlds.into_iter().map(TldRow::from).collect()))
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct NewTld {
    /// In either form.
    name: String,
    /// The zone's tables that it offers; otherwise all.
    tables: Option<Vec<String>>,
}

/// Give the zone its name if it has none, and otherwise a variant TLD
#[utoipa::path(post, path = "/v1/zone/tlds", request_body = NewTld, security(("token" = [])),
    responses((status = 201, description = "It is on disk", body = TldRow),
        (status = 409, description = "The zone has it already, or a registration needs another table"), Problem))]
async fn add_tld(
    app: State,
    Body(NewTld { name, tables }): Body<NewTld>,
) -> Result<(StatusCode, Json<TldRow>)> {
    let add = move |zone: &mut Zone, name: &str| {
        let added = zone.add_tld(name, &names(tables.as_ref()));
        added.inspect(|tld| tracing::info!(tld = tld.ascii, "added"))
    };
    Ok((StatusCode::CREATED, Json(zone(&app)?.run(Access::Write, name, add).await?.into())))
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct TldTables {
    /// Null for all of the zone's.
    tables: Option<Vec<String>>,
}

/// Change which of the zone's tables a TLD offers
#[utoipa::path(patch, path = "/v1/zone/tlds/{name}", params(("name", Path)), request_body = TldTables, security(("token" = [])),
    responses((status = 200, description = "The TLD", body = TldRow),
        (status = 409, description = "A registration needs another table"), Problem))]
async fn set_tld(
    app: State,
    Path(name): Path<String>,
    Body(TldTables { tables }): Body<TldTables>,
) -> Result<Json<TldRow>> {
    let set = move |zone: &mut Zone, name: &str| {
        let changed = zone.set_tld_tables(name, &names(tables.as_ref()));
        changed.inspect(|tld| tracing::info!(tld = tld.ascii, tables = ?tld.tables, "changed"))
    };
    Ok(Json(zone(&app)?.run(Access::Write, name, set).await?.into()))
}
