//! The native methods of `idn.lgr.Handle`.

#![allow(unsafe_code, reason = "this is the boundary with the JVM")]
#![allow(clippy::needless_pass_by_value, reason = "JNI passes references by value")]

mod fault;
mod handle;
mod labels;
mod loading;
mod names;
mod narrow;
mod text;
mod validity;
mod variants;

/// Exports functions under the names that the JVM looks for. Errors and panics become exceptions.
macro_rules! natives {
    ($({ $($signature:tt)* })*) => {$(
        const _: jni::NativeMethod = {
            use crate::fault::Throw;
            jni::native_method! {
                java_type = "idn.lgr.Handle",
                error_policy = Throw,
                type_map = { unsafe Pointer => long },
                $($signature)*
            }
        };
    )*};
}
use natives;
