//! The macros are held against those of the `quote` crate.

use proc_macro2::{Span, TokenStream, TokenTree};

use crate::{quote, quote_spanned};

/// Each token with its spacing and its span.
fn described(tokens: TokenStream) -> Vec<String> {
    let describe = |tree: TokenTree| match &tree {
        TokenTree::Group(group) => {
            format!("{:?} {:?} {:?}", group.delimiter(), group.span(), described(group.stream()))
        }
        TokenTree::Punct(mark) => format!("{mark} {:?} {:?}", mark.spacing(), mark.span()),
        _ => format!("{tree} {:?}", tree.span()),
    };
    tokens.into_iter().map(describe).collect()
}

fn some_span() -> Span {
    let tokens: TokenStream = "elsewhere".parse().unwrap();
    tokens.into_iter().next().unwrap().span()
}

macro_rules! assert_same {
    ($($token:tt)*) => {
        let span = some_span();
        assert_eq!(
            described(quote_spanned!(span=> $($token)*)),
            described(::quote::quote_spanned!(span=> $($token)*)),
        );
        assert_eq!(quote!($($token)*).to_string(), ::quote::quote!($($token)*).to_string());
    };
}

#[test]
fn every_kind_of_token_is_copied() {
    assert_same! {}
    assert_same! { + += & && &= @ ! ^ ^= : :: , / /= . .. ... ..= = == >= > <= < *= != | |= || ? }
    assert_same! { -> <- % %= => ; << <<= >> >>= * - -= ~ $ _ <A<B>>::c &&&x |&x|-1 a::<'b,'_> }
    assert_same! { 0 1_000u32 0xFF 1.5 0..9 1..=2 x.0 x.0.1 x.0.y -1 r b c br naïve true }
    assert_same! { "" "#a ) \" \\" b"\x00" c"c" r"\" r#"a"b"# br##""#"## 'a' '\'' '(' 'é' b'#' }
    assert_same! { 'outer: loop { break 'outer (&'static str, ['x'], {}) } #[a] #![b] }
    assert_same! {
        /// A "comment" with #no hole.
        fn f() {}
    }
}

#[test]
fn holes_are_filled_in_order() {
    let name = ::quote::format_ident!("name");
    let nothing = None::<u8>;
    let sum = ::quote::quote!(1 + 2);
    assert_same! { #name }
    assert_same! { let #name: [u8; #sum] = { f(#nothing, #name::#name) }; #[doc = #sum] # #name }
}

#[test]
fn repetitions_stop_at_the_shortest_list() {
    let long = vec![1u8, 2, 3];
    let short = &["a", "b"];
    let empty: [u8; 0] = [];
    let constant = 'c';
    assert_same! { #(#long)* #(#long),* [#(#long,)*] #(#long)|* #(#long)&&* #constant }
    assert_same! { #(#[doc = #short] (#long, ")*", #constant) => { #long * 2 }),* * 3 }
    assert_same! { a #((#empty) #long);* b }
    let doubled = long.iter().map(|it| it * 2);
    assert_eq!(quote!(#(#doubled)+*).to_string(), "2u8 + 4u8 + 6u8");
}
