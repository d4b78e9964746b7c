//! The hot path: whether labels are valid, with no allocation for each.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use jni::{
    Env, EnvUnowned,
    objects::{JBooleanArray, JCharArray, JIntArray, JObject, JString},
};
use lgr::{TableSet, Tables};

use crate::{
    fault::{Result, Throw},
    handle::Pointer,
    narrow::{narrow, room_for},
    natives, text,
};

/// No label has more UTF-16 units: 63 code points, of two each.
const UNITS: usize = 126;

/// Nearly all have no more than this, and clearing room for the longest takes a tenth of a call.
const USUAL_UNITS: usize = 32;

natives! {
    { extern fn validate(
        pointer: Pointer, either_form: bool, units: char[], ends: int[], count: int,
        verdicts: bool[], at: int
    ) }
}

const _: jni::NativeMethod = jni::native_method! {
    java_type = "idn.lgr.Handle",
    type_map = { unsafe Pointer => long },
    abi_check = UnsafeDebugOnly,
    raw extern fn is_valid(pointer: Pointer, label: JString, length: int) -> bool
};

fn accepts(set: TableSet<'_>, units: &[u16], room: &mut [u8]) -> bool {
    match narrow(units, room, |_, _| ()) {
        Some(label) => set.is_valid(label),
        None => String::from_utf16(units).is_ok_and(|label| set.is_valid(&label)),
    }
}

/// Making an [`Env`] would take a third of the time, so that is done only to throw.
fn is_valid(
    mut env: EnvUnowned<'_>,
    _: JObject<'_>,
    pointer: Pointer,
    label: JString<'_>,
    length: i32,
) -> bool {
    let judge = |units: &mut [u16], room: &mut [u8]| {
        // SAFETY: the JVM gave this environment to this call.
        unsafe { text::read_into(env.as_raw(), &label, units) };
        accepts(pointer.get::<Tables>().as_set(), units, room)
    };
    let verdict = catch_unwind(AssertUnwindSafe(|| match length.unsigned_abs() as usize {
        n @ ..=USUAL_UNITS => judge(&mut [0; USUAL_UNITS][..n], &mut [0; room_for(USUAL_UNITS)]),
        n => n <= UNITS && judge(&mut [0; UNITS][..n], &mut [0; room_for(UNITS)]),
    }));
    verdict.unwrap_or_else(|cause| env.with_env(|_| resume_unwind(cause)).resolve::<Throw>())
}

/// Judges `count` labels that lie end to end, and stores the verdicts from `at` on.
#[expect(clippy::too_many_arguments, reason = "one call is quicker than several")]
fn validate(
    env: &mut Env<'_>,
    _: JObject<'_>,
    pointer: Pointer,
    either_form: bool,
    units: JCharArray<'_>,
    ends: JIntArray<'_>,
    count: i32,
    verdicts: JBooleanArray<'_>,
    at: i32,
) -> Result<()> {
    let mut own_ends = vec![0; count.unsigned_abs() as usize];
    ends.get_region(env, 0, &mut own_ends)?;
    let mut own_units = vec![0; own_ends.last().map_or(0, |end| end.unsigned_abs() as usize)];
    units.get_region(env, 0, &mut own_units)?;
    let set = pointer.get::<Tables>().as_set();
    let starts = std::iter::once(&0).chain(&own_ends);
    let spans = starts.zip(&own_ends).map(|(a, b)| [a, b].map(|it| it.unsigned_abs() as usize));
    // One loop over all the units is quicker than one for each label.
    let (mut room, mut places) = (vec![0; room_for(own_units.len())], vec![0; own_units.len() + 1]);
    let own_verdicts = if let Some(text) =
        narrow(&own_units, &mut room, |at, end| places[at + 1] = end)
    {
        judge(set, either_form, spans.map(|[a, b]| &text[places[a]..places[b]]))
    } else {
        // A string with a lone surrogate is as invalid as the empty one.
        let labels = spans.map(|[a, b]| String::from_utf16(&own_units[a..b]).unwrap_or_default());
        judge(set, either_form, labels)
    };
    Ok(verdicts.set_region(env, at, &own_verdicts)?)
}

fn judge(
    set: TableSet<'_>,
    either_form: bool,
    labels: impl Iterator<Item: AsRef<str>>,
) -> Vec<bool> {
    if !either_form {
        return labels.map(|label| set.is_valid(label.as_ref())).collect();
    }
    let labels: Vec<_> = labels.collect();
    let mut verdicts = vec![true; labels.len()];
    set.check_all(&labels, |index| verdicts[index] = false);
    verdicts
}
