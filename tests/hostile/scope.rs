//! Items with the names that generated code might use.
//!
//! A variant may be renamed to anything, so none of this needs an `allow`.

#[derive(Clone, Copy)]
pub(crate) struct Hostile;

macro_rules! taken {
    (types: $($ty:ident)*; values: $($value:ident)*; methods: $($method:ident)*;) => {
        mod names {
            $(pub(crate) use super::Hostile as $ty;)*
            $(pub(crate) use super::Hostile as $value;)*
        }
        pub(crate) use names::*;

        /// It takes `self` by value, which method lookup tries before anything else.
        /// Clippy objects to that for some of the names.
        #[cfg(not(clippy))]
        pub(crate) trait Blanket: Sized {
            $(fn $method(self) -> Hostile { Hostile })*
        }
        #[cfg(not(clippy))]
        impl<T> Blanket for T {}

        #[test]
        fn every_name_is_taken() {
            $(let _: $ty = Hostile;)*
            $(let _: Hostile = $value;)*
            #[cfg(not(clippy))]
            { $(let Hostile = (&1_i8).$method();)* }
        }
    };
}

taken! {
    types: str u8 u16 u64 usize bool core std alloc Option Result Vec Box Range Error Kind Tree Node
        Clone Copy Debug Default Into Iterator IntoIterator Send Sync Tokens recover tree prefix;
    values: input source tokens text span value result error state at start end bytes depth node
        Some None Ok Err ENGINE NAMES;
    methods: kind start end advance slice take get push pop top len map_err and_then is_none as_bytes
        span step root error field finish keep put cut rewind deeper;
}
