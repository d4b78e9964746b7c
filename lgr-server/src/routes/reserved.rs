//! `/v1/zone/reservations`: labels that are withheld.

use axum::{Json, extract::Path, http::StatusCode};
use lgr_labels::rows::ZoneRow;
use lgr_zone::{Refusal, Zone};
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
    Routes::new().routes(routes!(reserve)).routes(routes!(show_reservation, unreserve))
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct NewReservation {
    /// A label or a full name, in either form.
    label: String,
    reason: Option<String>,
}

#[derive(Serialize, ToSchema)]
struct Reserved {
    #[serde(flatten)]
    row: ZoneRow,
    /// The registrations that hold the label or collide with it. They stay.
    overlaps: Vec<ZoneRow>,
}

/// Withhold a label in every TLD, with everything that collides with it
#[utoipa::path(post, path = "/v1/zone/reservations", request_body = NewReservation, security(("token" = [])),
    responses((status = 201, description = "It is on disk", body = Reserved), Problem))]
async fn reserve(
    app: State,
    Body(NewReservation { label, reason }): Body<NewReservation>,
) -> Result<(StatusCode, Json<Reserved>)> {
    let reserve = move |zone: &mut Zone, label: &str| {
        zone.reserve(label, reason.as_deref())
            .inspect(|_| tracing::info!(?label, ?reason, "reserved"))
    };
    let mut rows = zone(&app)?.run(Access::Write, label, reserve).await?.rows().into_iter();
    let row = rows.next().unwrap_or_default();
    Ok((StatusCode::CREATED, Json(Reserved { row, overlaps: rows.collect() })))
}

/// Show the reservation that withholds a label
#[utoipa::path(get, path = "/v1/zone/reservations/{label}", params(("label", Path)), security(("token" = [])),
    responses((status = 200, description = "Its own, or else one that it collides with", body = ZoneRow), Problem))]
async fn show_reservation(app: State, Path(label): Path<String>) -> Result<Json<ZoneRow>> {
    let look = |zone: &mut Zone, label: &str| {
        Ok(zone.reservation(label)?.ok_or(Refusal::NotReserved)?.row())
    };
    zone(&app)?.run(Access::Read, label, look).await.map(Json)
}

/// End the reservation of this very label
#[utoipa::path(delete, path = "/v1/zone/reservations/{label}", params(("label", Path)), security(("token" = [])),
    responses((status = 200, description = "What was reserved", body = ZoneRow), Problem))]
async fn unreserve(app: State, Path(label): Path<String>) -> Result<Json<ZoneRow>> {
    let unreserve = |zone: &mut Zone, label: &str| {
        zone.unreserve(label).inspect(|_| tracing::info!(?label, "unreserved"))
    };
    Ok(Json(zone(&app)?.run(Access::Write, label, unreserve).await?.unreserved_row()))
}
