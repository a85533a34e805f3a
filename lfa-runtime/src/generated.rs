//! What only the files that `lfa generate` writes need.

/// Imports each of these paths of the calling module, so that rustc reports none as unused. Nor does
/// it report these imports, which are those of another crate's macro.
#[doc(hidden)]
#[macro_export]
macro_rules! __mark_used {
    ($($($segment:ident)::+),*) => {
        $(use self::$($segment)::+ as _;)*
    };
}
