//! `/v1/zone`: the operations on single registrations.

use axum::{
    Json,
    extract::{Path, Query},
    http::{StatusCode, header},
    response::IntoResponse,
};
use lgr_labels::rows::ZoneRow;
use lgr_zone::{Error, Registration, Request, Zone};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use crate::{
    app::{App, State},
    problem::{self, Body, Problem, Result},
    register::{Access, Register},
};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(check_in_zone))
        .routes(routes!(register))
        .routes(routes!(show, transfer, release))
        .routes(routes!(show_rdap))
        .routes(routes!(activate))
        .routes(routes!(deactivate))
}

pub fn zone(app: &App) -> Result<&Register> {
    app.register
        .as_ref()
        .ok_or_else(|| Problem::not_found("the server was started without `--zone`"))
}

/// The first of the rows that the command would print, with the rest inside it.
#[derive(Serialize, ToSchema)]
struct Answer {
    #[serde(flatten)]
    row: ZoneRow,
    variants: Vec<ZoneRow>,
}

fn answer(rows: Vec<ZoneRow>) -> Json<Answer> {
    let mut rows = rows.into_iter();
    Json(Answer { row: rows.next().unwrap_or_default(), variants: rows.collect() })
}

fn completed(zone: &Zone, mut rows: Vec<ZoneRow>) -> Vec<ZoneRow> {
    for row in &mut rows {
        zone.complete(row);
    }
    rows
}

/// An owner, a registrar, or both.
struct Entity(Option<String>, Option<String>);

impl Entity {
    fn new(owner: Option<String>, registrar: Option<String>, status: StatusCode) -> Result<Self> {
        if owner.is_none() && registrar.is_none() {
            return Err(Problem::new(status, "give `owner`, `registrar` or both"));
        }
        Ok(Self(owner, registrar))
    }

    fn in_body(owner: Option<String>, registrar: Option<String>) -> Result<Self> {
        Self::new(owner, registrar, StatusCode::UNPROCESSABLE_ENTITY)
    }

    fn request(&self) -> Request<'_> {
        Request::default().owner(self.0.as_deref()).registrar(self.1.as_deref())
    }
}

async fn change(
    app: &App,
    what: &'static str,
    label: String,
    operation: impl FnOnce(&mut Zone, &str) -> std::result::Result<Registration, Error> + Send + 'static,
) -> Result<Registration> {
    let log = move |label: &str, done: &Registration| tracing::info!(?label, owner = ?done.owner, registrar = ?done.registrar, "{what}");
    zone(app)?
        .run(Access::Write, label, move |zone, label| {
            operation(zone, label).inspect(|done| log(label, done))
        })
        .await
}

fn created(registration: &Registration) -> Result {
    // A name that was admitted is letters, digits, hyphens and dots in ASCII form.
    let place = format!("/v1/zone/registrations/{}", registration.input.to_ascii());
    let place = header::HeaderValue::try_from(place).map_err(|error| Problem::internal(&error))?;
    Ok((StatusCode::CREATED, [(header::LOCATION, place)], answer(registration.rows()))
        .into_response())
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Asker {
    owner: Option<String>,
    registrar: Option<String>,
    /// The table to register under.
    table: Option<String>,
}

/// Say whether a label is available, or how it stands for an owner
#[utoipa::path(get, path = "/v1/zone/labels/{label}", params(("label", Path), Asker), security(("token" = [])),
    responses((status = 200, description = "The answer is in `status`", body = Answer),
        (status = 422, description = "The zone has no such table"), Problem))]
async fn check_in_zone(
    app: State,
    Path(label): Path<String>,
    Query(asker): Query<Asker>,
) -> Result<Json<Answer>> {
    let look = move |zone: &mut Zone, label: &str| {
        let Asker { owner, registrar, table } = &asker;
        let request = Request::default().owner(owner.as_deref()).registrar(registrar.as_deref());
        let rows = zone.inquire(label, request.table(table.as_deref()))?.rows(label);
        Ok(completed(zone, rows))
    };
    zone(&app)?.run(Access::Read, label, look).await.map(answer)
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct Application {
    /// A label or a full name, in either form.
    label: String,
    /// If it is left out, the registrar stands for the entity.
    owner: Option<String>,
    registrar: Option<String>,
    /// The table to register under; otherwise the first by name that allows the label.
    table: Option<String>,
}

/// Register a label
#[utoipa::path(post, path = "/v1/zone/registrations", request_body = Application, security(("token" = [])),
    responses((status = 201, description = "It is on disk", body = Answer),
        (status = 409, description = "A registration is in the way"), Problem))]
async fn register(
    app: State,
    Body(Application { label, owner, registrar, table }): Body<Application>,
) -> Result {
    let entity = Entity::in_body(owner, registrar)?;
    let register = move |zone: &mut Zone, label: &str| {
        zone.register(label, entity.request().table(table.as_deref()))
    };
    created(&change(&app, "registered", label, register).await?)
}

/// Show the registration that holds or blocks a label
#[utoipa::path(get, path = "/v1/zone/registrations/{label}", params(("label", Path)), security(("token" = [])),
    responses((status = 200, description = "The registration", body = Answer), Problem))]
async fn show(app: State, Path(label): Path<String>) -> Result<Json<Answer>> {
    let look = |zone: &mut Zone, label: &str| {
        let rows = zone.show(label)?.rows_for(label);
        Ok(completed(zone, rows))
    };
    zone(&app)?.run(Access::Read, label, look).await.map(answer)
}

/// Show it as an RDAP domain object
#[utoipa::path(get, path = "/v1/zone/registrations/{label}/rdap", params(("label", Path)), security(("token" = [])),
    responses((status = 200, description = "The object", body = Object, content_type = "application/rdap+json"), Problem))]
async fn show_rdap(app: State, Path(label): Path<String>) -> Result {
    let object =
        zone(&app)?.run(Access::Read, label.clone(), Zone::show).await?.to_rdap(&label).parse();
    let response = problem::conform(object.map_err(|error| Problem::internal(&error))?);
    Ok(([(header::CONTENT_TYPE, problem::RDAP_TYPE)], response.to_string()).into_response())
}

/// What is not given stays.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct Transfer {
    owner: Option<String>,
    /// An empty name removes the registrar.
    registrar: Option<String>,
}

/// Transfer a whole registration, with its set in every TLD
#[utoipa::path(patch, path = "/v1/zone/registrations/{label}", params(("label", Path)), request_body = Transfer, security(("token" = [])),
    responses((status = 200, description = "The registration", body = Answer),
        (status = 409, description = "A registration is in the way"), Problem))]
async fn transfer(
    app: State,
    Path(label): Path<String>,
    Body(Transfer { owner, registrar }): Body<Transfer>,
) -> Result<Json<Answer>> {
    let entity = Entity::in_body(owner, registrar)?;
    let transfer = move |zone: &mut Zone, label: &str| zone.transfer(label, entity.request());
    Ok(answer(change(&app, "transferred", label, transfer).await?.set_rows()))
}

/// Release a whole registration
#[utoipa::path(delete, path = "/v1/zone/registrations/{label}", params(("label", Path)), security(("token" = [])),
    responses((status = 200, description = "What was released", body = Answer),
        (status = 409, description = "A registration is in the way"), Problem))]
async fn release(app: State, Path(label): Path<String>) -> Result<Json<Answer>> {
    Ok(answer(change(&app, "released", label, Zone::release).await?.released_rows()))
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct Activation {
    /// The variant, in either form.
    label: String,
    /// If it is left out, the registrar stands for the entity.
    owner: Option<String>,
    registrar: Option<String>,
}

/// Activate a variant
#[utoipa::path(post, path = "/v1/zone/variants", request_body = Activation, security(("token" = [])),
    responses((status = 201, description = "Its registration", body = Answer),
        (status = 409, description = "A registration is in the way"), Problem))]
async fn activate(
    app: State,
    Body(Activation { label, owner, registrar }): Body<Activation>,
) -> Result {
    let entity = Entity::in_body(owner, registrar)?;
    let activate = move |zone: &mut Zone, label: &str| zone.activate(label, entity.request());
    created(&change(&app, "activated", label, activate).await?)
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Holder {
    /// If it is left out, the registrar stands for the entity.
    owner: Option<String>,
    registrar: Option<String>,
}

/// Deactivate a variant
#[utoipa::path(delete, path = "/v1/zone/variants/{label}", params(("label", Path), Holder), security(("token" = [])),
    responses((status = 200, description = "What is left of its registration", body = Answer),
        (status = 409, description = "A registration is in the way"), Problem))]
async fn deactivate(
    app: State,
    Path(label): Path<String>,
    Query(Holder { owner, registrar }): Query<Holder>,
) -> Result<Json<Answer>> {
    let entity = Entity::new(owner, registrar, StatusCode::BAD_REQUEST)?;
    let deactivate = move |zone: &mut Zone, label: &str| zone.deactivate(label, entity.request());
    Ok(answer(change(&app, "deactivated", label, deactivate).await?.rows()))
}
