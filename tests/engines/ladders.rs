//! Grammars with a rule for each level of precedence, which `ll1` passes over.

/// A ladder whose levels have every form, with spans. Its statements make `ll1` unfold it.
macro_rules! ladder {
    ($name:ident: $($attributes:tt)*) => {
        on_every_engine! { $name: {
            $($attributes)*
            mod g;
            skip " ";
            token ID = r"[a-z]";
            token NUM = r"[0-9]";

            pub statement -> String { name:ID "=" value:either => format!("{name}:={value}"), either }
            either -> String { both, a:either "||" b:both => format!("({a}||{b})") }
            both -> String { inversion, a:inversion others:("&" inversion)+ => format!("({a}&{})", others.join("&")) }
            inversion -> String { comparison, "!" a:inversion => format!("(!{a})") }
            comparison -> String { bits, a:bits "<" b:bits => format!("({a}<{b})") }
            bits -> String { marked, a:bits "|" b:marked => format!("({a}|{b})") }
            marked -> String { a:sum => if text!().contains('+') { format!("{a}@{:?}", span!()) } else { a } }
            sum -> String { power, a:sum "+" b:power => format!("({a}+{b})") }
            power -> String { call, a:call "^" b:power => if a == "0" { b } else { format!("({a}^{b})") } }
            call -> String { atom, a:call "(" b:either ")" => format!("{a}[{b}]") }
            atom -> String { text:ID | text:NUM | text:"?" => text.to_owned(), "(" either ")" }
            }

            #[test]
            fn each_operator_binds_at_its_level() {
                let cases = [
                    ("a", "a"),
                    ("1", "1"),
                    ("a = b", "a:=b"),
                    ("a || 1 & !!b & c", "(a||(1&(!(!b))&c))"),
                    ("1 ^ 2 ^ a | b < c || ?", "((((1^(2^a))|b)<c)||?)"),
                    ("x = f(1 + 2)(y) + (z)", "x:=(f[(1+2)@6..11][y]+z)@4..21"),
                    ("a + b | c", "((a+b)@0..5|c)"),
                ];
                for (text, value) in cases {
                    assert_eq!(g::statement(text).unwrap(), value);
                }
                for (text, at) in [("1 < 2 < 3", 6), ("1 + !2", 4), ("1 = 2", 2), ("(a", 2)] {
                    assert_eq!(g::statement(text).unwrap_err().span().start, at, "{text}");
                }
            }

            #[test]
            fn right_recursion_is_still_a_loop() {
                assert_eq!(g::statement(&("0^".repeat(100_000) + "1")).unwrap(), "1");
            }
        }
    };
}

ladder!(plain:);
ladder!(contextual: #[contextual]);
