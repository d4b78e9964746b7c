//! The document of the API: what holds for many routes, and the query parameters that it allows.

use std::collections::HashMap;

use axum::{
    extract::Query,
    http::{Method, StatusCode, Uri},
};
use utoipa::{
    OpenApi,
    openapi::{
        self, Content, PathItem, Ref, RefOr, Response,
        path::{HttpMethod, Operation, OperationBuilder, ParameterIn},
        security::{Http, HttpAuthScheme, SecurityScheme},
    },
};

use crate::problem::{DropInError, Problem, RDAP_TYPE, Result, is_rdap};

pub const PATH: &str = "/v1/openapi.json";

#[derive(OpenApi)]
#[openapi(components(schemas(Problem, DropInError)))]
pub struct Api;

fn operations(item: &mut PathItem) -> impl Iterator<Item = (Method, &mut Operation)> {
    let PathItem { get, post, patch, delete, .. } = item;
    [(Method::GET, get), (Method::POST, post), (Method::PATCH, patch), (Method::DELETE, delete)]
        .into_iter()
        .filter_map(|(method, operation)| Some((method, operation.as_mut()?)))
}

/// Adds the statuses that follow from a route's shape, and gives every error its body.
pub fn complete(api: &mut openapi::OpenApi) {
    let bearer = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    api.components.get_or_insert_default().add_security_scheme("token", bearer);
    let own = OperationBuilder::new()
        .summary(Some("Describe the API"))
        .operation_id(Some("describe_api"))
        .response("200", Response::new("This document"));
    api.paths.add_path_operation(PATH, vec![HttpMethod::Get], own);

    for (path, item) in &mut api.paths.paths {
        let is_own = path.starts_with("/v1/");
        for (method, operation) in operations(item) {
            let (is_zone, has_body) =
                (operation.security.is_some(), operation.request_body.is_some());
            let responses = &mut operation.responses.responses;
            let is_slow = responses.contains_key("503");
            let shared = [
                (
                    400,
                    is_own || path.contains('{'),
                    "The request is malformed, or asks for too much",
                ),
                (401, is_zone, "The token is missing or wrong"),
                (403, is_zone && method != Method::GET, "The zone is read-only"),
                (404, is_zone, "The zone has no such thing, or there is no zone"),
                (408, has_body, "The body took too long to arrive"),
                (413, has_body, "The body is too large"),
                (422, has_body, "The body's fields, or its label, are refused"),
                (431, true, "The request's line and headers are too large"),
                (500, is_zone || is_slow, "The server's log has the cause"),
                (503, is_zone, "The zone is busy; try again"),
            ];
            for (status, _, description) in shared.into_iter().filter(|&(_, applies, _)| applies) {
                responses.entry(status.to_string()).or_insert(Response::new(description).into());
            }
            let (kind, schema) = if is_rdap(path) {
                (RDAP_TYPE, "Problem")
            } else if is_own {
                ("application/problem+json", "Problem")
            } else {
                ("application/json", "DropInError")
            };
            // The HTTP library sends 431 by itself, with no body.
            for (_, error) in
                responses.range_mut("400".to_owned()..).filter(|(status, _)| *status != "431")
            {
                if let RefOr::T(error) = error {
                    let content = Content::new(Some(Ref::from_schema_name(schema)));
                    error.content.insert(kind.into(), content.into());
                }
            }
        }
    }
}

/// The names of the query parameters, by path and method.
pub struct Parameters(HashMap<String, HashMap<Method, Vec<String>>>);

impl Parameters {
    pub fn of(mut api: openapi::OpenApi) -> Self {
        let names = |(method, operation): (Method, &mut Operation)| {
            let all = operation.parameters.take().into_iter().flatten();
            let in_query = all.filter_map(|parameter| match parameter {
                RefOr::T(it) if it.parameter_in == ParameterIn::Query => Some(it.name),
                _ => None,
            });
            (method, in_query.collect())
        };
        let paths = api.paths.paths.iter_mut();
        Self(
            paths
                .map(|(path, item)| (path.clone(), operations(item).map(names).collect()))
                .collect(),
        )
    }

    /// To ignore a misspelt parameter would answer another question than the one that was asked.
    pub fn check(&self, route: &str, method: &Method, uri: &Uri) -> Result<()> {
        let method = if method == Method::HEAD { &Method::GET } else { method };
        let Some(known) = uri.query().and_then(|_| self.0.get(route)?.get(method)) else {
            return Ok(());
        };
        let Query(given) = Query::<Vec<(String, String)>>::try_from_uri(uri)
            .map_err(|rejection| Problem::new(StatusCode::BAD_REQUEST, rejection.body_text()))?;
        let Some((name, _)) = given.iter().find(|(name, _)| !known.contains(name)) else {
            return Ok(());
        };
        let known = if known.is_empty() { "none".into() } else { known.join(", ") };
        Err(Problem::bad_request(format!(
            "there is no parameter `{name}`; this route takes {known}"
        )))
    }
}
