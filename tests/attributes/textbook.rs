//! The worked examples of a first course, with the values that it gives.

use std::collections::{BTreeMap, BTreeSet};

on_every_engine! { sums: {
    mod g;
    token F: u32 = r"[0-9]" => text!().parse()?;
    pub synthesized -> { v: u32, p: String } {
        e:synthesized "+" f:F => { v: e.v + f, p: format!("{}{f}+", if e.p.len() == 1 { e.p + " " } else { e.p }) },
        f:F => { v: f, p: f.to_string() },
    }
    pub inherited -> u32 { v:F r:X(v) => r }
    X(d: u32) -> u32 { "+" v:F r:X(d + v) => r, () => d }
    }
    #[test]
    fn a_sum_has_a_value_and_a_postfix_form() {
        let g::Synthesized { v, p } = g::synthesized("3+2+9").unwrap();
        assert_eq!((v, p.as_str()), (14, "3 2+9+"));
        assert_eq!(g::inherited("3+2+9").unwrap(), 14);
    }
}

type Table<'a> = BTreeMap<&'a str, &'a str>;
type Names<'a> = BTreeSet<&'a str>;

fn with<T, C: Extend<T>>(mut collection: C, item: Option<T>) -> C {
    collection.extend(item);
    collection
}

on_every_engine! { declarations: {
    mod g<'a>;
    skip " ";
    token ID = r"[a-z]+";
    pub program -> (Table<'a>, Names<'a>) { l:list(Table::new(), Names::new()) => (l.table, l.repeated) }
    list(before: Table<'a>, errors: Names<'a>) -> { table: Table<'a>, repeated: Names<'a> } {
        l:list(before, errors) "var" name:ID ":" t:kind ";" => {
            repeated: with(l.repeated, l.table.contains_key(name).then_some(name)),
            table: { let new = (!l.table.contains_key(name)).then_some((name, t)); with(l.table, new) },
        },
        () => { table: before, repeated: errors },
    }
    kind -> &'a str { "int" | "bool" }

    pub D(table: &mut Table<'a>) { t:kind L(t, table) ";" }
    L(t: &'a str, table: &mut Table<'a>) {
        L(t, table) "," name:ID | name:ID => { table.insert(name, t); }
    }
    }
    #[test]
    fn declarations_give_a_table_and_the_repeated_names() {
        let (table, repeated) = g::program("var a: int; var b: bool; var a: bool;").unwrap();
        assert_eq!(table, Table::from([("a", "int"), ("b", "bool")]));
        assert_eq!(repeated, Names::from(["a"]));
    }

    #[test]
    fn a_type_is_handed_down_a_list_of_names() {
        let mut table = Table::new();
        g::D("int p, q, r;", &mut table).unwrap();
        assert_eq!(table, Table::from([("p", "int"), ("q", "int"), ("r", "int")]));
    }
}

on_every_engine! { binary: {
    mod g;
    pub number -> f64 {
        whole:bits(0) "." part:bits(-part.len) => whole.value + part.value,
        whole:bits(0) => whole.value,
    }
    bits(scale: i32) -> { value: f64, len: i32 } {
        high:bits(scale + 1) low:bit(scale) => { value: high.value + low, len: high.len + 1 },
        only:bit(scale) => { value: only, len: 1 },
    }
    bit(scale: i32) -> f64 { "0" => 0.0, "1" => 2f64.powi(scale) }
    }
    #[test]
    fn a_fraction_is_scaled_by_its_own_length() {
        let values = ["1101.01", "1101", "0.111"].map(|text| g::number(text).unwrap().to_string());
        assert_eq!(values, ["13.25", "13", "0.875"]);
        assert_eq!(g::number("1.").unwrap_err().to_string(), r#"1:3: expected "0" or "1", found end of input"#);
    }
}
