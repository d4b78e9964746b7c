//! Opening tables and zones.

use std::path::PathBuf;

use jni::{
    Env,
    objects::{JClass, JObject, JString},
};
use lgr::{TableOptions, Tables, names::Zones};
use lgr_codegen::internal::threads::on_large_stack;

use crate::{
    fault::{Fault, Result},
    handle::Pointer,
    natives,
    text::{self, Strings},
};

natives! {
    { static extern fn bundled_names() -> JString[] }
    { static extern fn bundled(name: JString) -> Pointer }
    { static extern fn load(
        path: JString, is_zones: bool, lift: JString[], blocking: JString[], dialect: JString,
        encoding: JString, case_folding: bool
    ) -> Pointer }
    { extern fn diagnostics(pointer: Pointer) -> JString[] }
    { extern fn members(pointer: Pointer) -> JString[] }
}

fn bundled_names<'local>(env: &mut Env<'local>, _: JClass<'_>) -> Result<Strings<'local>> {
    text::row(env, lgr::TABLES.iter().map(|table| Some(table.name())))
}

fn bundled(env: &mut Env<'_>, _: JClass<'_>, name: JString<'_>) -> Result<Pointer> {
    let name = text::argument(env, &name)?;
    Tables::bundled(&name).map(Pointer::to).ok_or_else(|| {
        let names: Vec<_> = lgr::TABLES.iter().map(|table| table.name()).collect();
        Fault::argument(format!("`{name}` is not bundled; those that are: {}", names.join(", ")))
    })
}

#[expect(clippy::too_many_arguments, reason = "they are the fields of `TableOptions`")]
fn load(
    env: &mut Env<'_>,
    _: JClass<'_>,
    path: JString<'_>,
    is_zones: bool,
    lift: Strings<'_>,
    blocking: Strings<'_>,
    dialect: JString<'_>,
    encoding: JString<'_>,
    case_folding: bool,
) -> Result<Pointer> {
    let (path, mut options) = (text::argument(env, &path)?, TableOptions::for_bindings());
    options.lift = text::arguments(env, &lift)?;
    options.blocking = text::arguments(env, &blocking)?.into_iter().map(PathBuf::from).collect();
    let dialect = text::optional(env, &dialect)?.map(|name| name.parse());
    options.dialect = dialect.transpose().map_err(Fault::argument)?;
    (options.encoding, options.case_folding) = (text::optional(env, &encoding)?, case_folding);
    let opened = on_large_stack(|| {
        if is_zones {
            Zones::open_with(path, &options).map(Pointer::to)
        } else {
            Tables::open_with(path, &options).map(Pointer::to)
        }
    });
    opened.map_err(Fault::table)?.map_err(Fault::table)
}

/// A severity and a text for each.
fn diagnostics<'local>(
    env: &mut Env<'local>,
    _: JObject<'_>,
    pointer: Pointer,
) -> Result<Strings<'local>> {
    let all =
        pointer.try_get().map_or_else(|| pointer.get::<Tables>().diagnostics(), Zones::diagnostics);
    text::row(env, all.iter().flat_map(|it| [it.severity().to_string(), it.to_string()]).map(Some))
}

/// The names of a set's tables, or the suffixes of zones.
fn members<'local>(
    env: &mut Env<'local>,
    _: JObject<'_>,
    pointer: Pointer,
) -> Result<Strings<'local>> {
    if let Some(zones) = pointer.try_get::<Zones>() {
        return text::row(env, zones.iter().map(|(suffix, _)| Some(suffix)));
    }
    text::row(env, pointer.get::<Tables>().as_set().members().iter().map(|it| Some(it.name())))
}
