//! Whole names.

use jni::{
    Env,
    objects::{JClass, JObject, JString},
};
use lgr::{
    internal::LONE_SURROGATE,
    names::{Domain, NameChecker, NameVerdict, Profile},
};

use crate::{
    fault::{Fault, Result},
    handle::Pointer,
    natives,
    text::{self, Strings},
};

natives! {
    { static extern fn to_ascii(name: JString, profile: int) -> JString }
    { static extern fn check_protocol(name: JString, profile: int) -> JString[] }
    { extern fn check_name(pointer: Pointer, name: JString, profile: int) -> JString[] }
}

/// By the order of `idn.lgr.Profile`.
fn profile_at(ordinal: i32) -> Profile {
    [Profile::Lookup, Profile::Url, Profile::Registration][ordinal.unsigned_abs() as usize]
}

fn to_ascii<'local>(
    env: &mut Env<'local>,
    _: JClass<'_>,
    name: JString<'_>,
    profile: i32,
) -> Result<JString<'local>> {
    let name = Domain::new(&text::label(env, &name)?, profile_at(profile)).map_err(Fault::label)?;
    Ok(JString::from_str(env, name.as_ascii())?)
}

fn check_protocol<'local>(
    env: &mut Env<'local>,
    _: JClass<'_>,
    name: JString<'_>,
    profile: i32,
) -> Result<Strings<'local>> {
    verdict(env, NameChecker::new(profile_at(profile)), &name)
}

/// The pointer is to tables or to zones.
fn check_name<'local>(
    env: &mut Env<'local>,
    _: JObject<'_>,
    pointer: Pointer,
    name: JString<'_>,
    profile: i32,
) -> Result<Strings<'local>> {
    let checker = NameChecker::new(profile_at(profile));
    let zones = pointer.try_get().map(|zones| checker.zones(zones));
    verdict(env, zones.unwrap_or_else(|| checker.table(pointer.get())), &name)
}

fn verdict<'local>(
    env: &mut Env<'local>,
    checker: NameChecker<'_>,
    name: &JString<'_>,
) -> Result<Strings<'local>> {
    let verdict = match text::read(env, name) {
        Some(name) => checker.check(&name),
        None => NameVerdict::unreadable(LONE_SURROGATE.into()),
    };
    let NameVerdict { unicode, ascii, status, reason, suffix, label, tables, .. } = verdict;
    let fields = [unicode, ascii, Some(status.to_string()), reason, suffix, label];
    text::row(env, fields.into_iter().chain(tables.into_iter().flatten().map(|it| Some(it.into()))))
}
