//! The routes, and what holds for them all.

mod api;
mod compare;
mod drop_in;
mod labels;
mod names;
mod page;
mod reserved;
mod tables;
mod tlds;
mod zone;

use std::sync::Arc;

use axum::{
    Router,
    extract::{DefaultBodyLimit, MatchedPath, Request, State},
    http::{HeaderValue, StatusCode, header},
    middleware::{self, Next},
    response::{IntoResponse, Response},
    routing::get,
};
use utoipa::OpenApi;
use utoipa_axum::router::OpenApiRouter;

use self::api::{Api, Parameters};
use crate::{
    app::App,
    limits,
    problem::{self, Form, Problem},
};

type Routes = OpenApiRouter<Arc<App>>;

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; \
    img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

pub fn router(app: Arc<App>) -> Router {
    let parts = [
        tables::routes(),
        labels::routes(),
        names::routes(),
        compare::routes(),
        zone::routes(),
        tlds::routes(),
        reserved::routes(),
        drop_in::routes(),
    ];
    let (router, mut api) = parts
        .into_iter()
        .fold(Routes::with_openapi(Api::openapi()), Routes::merge)
        .split_for_parts();
    api::complete(&mut api);
    let shared = (Arc::clone(&app), Arc::new(Parameters::of(api.clone())));
    let document = get(async move || axum::Json(api));
    router
        .route("/openapi.json", document.clone())
        .route(api::PATH, document)
        .merge(page::routes())
        .fallback(async || {
            Problem::bad_request(
                "the path is not /{set}/{tag}/{label}, or any other that is served",
            )
        })
        .layer((middleware::from_fn_with_state(shared, guard), DefaultBodyLimit::max(limits::BODY)))
        .with_state(app)
}

/// Checks the token and the query, and gives every response its headers and every error its body.
async fn guard(
    State((app, parameters)): State<(Arc<App>, Arc<Parameters>)>,
    request: Request,
    next: Next,
) -> Response {
    let (method, uri) = (request.method().clone(), request.uri().clone());
    let is_under = |prefix| {
        uri.path()
            .strip_prefix(prefix)
            .is_some_and(|rest: &str| rest.is_empty() || rest.starts_with('/'))
    };
    let (is_own, is_zone) = (is_under("/v1"), is_under("/v1/zone"));
    let token =
        request.headers().get(header::AUTHORIZATION).map(HeaderValue::as_bytes).unwrap_or_default();
    let challenge = app.register.as_ref().filter(|_| is_zone).and_then(|it| it.challenge(token));
    let matched = request.extensions().get::<MatchedPath>().map(MatchedPath::as_str);
    let route = matched.filter(|route| route.starts_with("/v1"));
    let form = match route {
        _ if !is_own => Form::DropIn,
        Some(route) if problem::is_rdap(route) => Form::Rdap,
        _ => Form::Own,
    };
    let allowed = match route {
        _ if !is_own => Ok(()),
        Some(route) => parameters.check(route, &method, &uri),
        None => Err(Problem::not_found("there is no such route; /v1/openapi.json lists them")),
    };
    let mut response = match (challenge, allowed) {
        (Some(challenge), _) => {
            let problem =
                Problem::new(StatusCode::UNAUTHORIZED, "this route needs the bearer token");
            ([(header::WWW_AUTHENTICATE, challenge)], problem).into_response()
        }
        (None, Err(problem)) => problem.into_response(),
        (None, Ok(())) => next.run(request).await,
    };
    if response.status().as_u16() >= 400 {
        response = problem::shape(response, form).await;
    }
    tracing::debug!(%method, path = ?uri.path(), status = response.status().as_u16());
    let headers = response.headers_mut();
    headers.entry(header::CONTENT_SECURITY_POLICY).or_insert(HeaderValue::from_static(POLICY));
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    if is_zone {
        headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    } else if !is_own {
        headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, HeaderValue::from_static("*"));
    }
    response
}
