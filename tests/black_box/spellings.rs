//! A model gives the same results however it is saved, spelled or converted.

use crate::{Folder, assert_results, gusset, refusal, solve, text_of, warning_codes};

const MODEL: &str = "title = 'Stütze'\nunits = { length = 'ft', force = 'kip' }\nnodes = { 'Fuß' = [0], b = [12.5] }
elements.m = { kind = 'beam', nodes = ['Fuß', 'b'], E = '29000 ksi', I = '200 in^4' }\nsupports = { 'Fuß' = 'fixed' }
loads = [{ element = 'm', type = 'point', at = 12.5, fy = -2, mz = 3, axes = 'local' }]\n";

#[test]
fn encodings_and_line_ends_change_nothing() {
    let expected = solve(MODEL);
    assert_results(&expected, &[("reactions.Fuß.mz", 22.0)]);
    for text in [MODEL.to_owned(), gusset("convert - - --format json", MODEL).done()] {
        let marked = format!("\u{feff}{text}");
        let saved: [Vec<u8>; 7] = [
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.chars().map(|c| c as u8).collect(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
        ];
        saved.iter().for_each(|bytes| assert_eq!(solve(bytes), expected));
    }
}

#[test]
fn another_code_page_is_read_as_meant_with_a_warning() {
    let model = MODEL.replace("Stütze", "Консольная балка").replace("Fuß", "Опора");
    // Windows-1251 has the letters А to я in order from 0xC0.
    let byte = |c: char| if c.is_ascii() { c as u8 } else { (c as u32 - 'А' as u32) as u8 + 0xc0 };
    let results = solve(model.chars().map(byte).collect::<Vec<u8>>());
    assert_results(&results, &[("reactions.Опора.mz", 22.0)]);
    assert_eq!(warning_codes(&results), ["guessed-encoding"]);
    assert_eq!(warning_codes(&solve(model)), [""; 0]);
}

#[test]
fn json_may_have_comments_and_trailing_commas() {
    let json = gusset("convert - - --format json", MODEL).done();
    let commented = format!("// A cantilever\n{}", json.replace("\n }", ", /* more? */\n }"));
    assert_eq!(solve(commented), solve(MODEL));
}

#[test]
fn what_is_not_one_encoding_of_text_is_refused() {
    for bytes in
        [b"PK\x03\x04\x14\0\0\0".to_vec(), [MODEL.as_bytes(), b"# caf\xe9"].concat(), Vec::new()]
    {
        refusal(bytes, 1);
    }
}

#[test]
fn units_and_keywords_may_be_typed_freely() {
    let typed = [
        ("[12.5]", "['''12'6\"''']"),
        ("29000 ksi", "29,000 KSI"),
        ("in^4", "in⁴"),
        ("fy = -2", "fy = '−2000lb'"),
        ("mz = 3", "mz = '3 k-ft'"),
        ("'fixed'", "'Fixed'"),
        ("'beam'", "'BEAM'"),
        ("'point'", "'Point'"),
        ("'kip'", "'Kips'"),
    ];
    let expected = solve(MODEL);
    typed
        .iter()
        .for_each(|(from, to)| assert_eq!(solve(MODEL.replace(from, to)), expected, "{to}"));
    assert_eq!(
        refusal(MODEL.replace("['Fuß', 'b']", "['Fuß', 'B']"), 1)["code"],
        "unknown-node",
        "ids keep their case"
    );
}

#[test]
fn an_accent_is_the_same_however_it_is_composed() {
    let model = MODEL.replace("Fuß", "Stütze");
    assert_eq!(solve(model.replace("['Stütze'", "['Stu\u{308}tze'")), solve(model));
}

#[test]
fn fahrenheit_and_bare_temperatures_do_not_mix_unannounced() {
    let heated = "units = { length = 'in', force = 'kip' }\nnodes = { 1 = [0], 2 = [100] }\nsupports = { 1 = 'fixed', 2 = 'fixed' }
        elements.m = { kind = 'truss', nodes = [1, 2], E = 29000, A = 2, alpha = 6.5e-6 }\nloads = [{ element = 'm', type = 'thermal', dT = '50 °F' }]";
    assert_eq!(refusal(heated, 1)["code"], "ambiguous-unit");
    for mended in [
        heated.replace("'kip' }", "'kip', temperature = '°F' }"),
        heated.replace("6.5e-6", "'6.5e-6 /°F'"),
    ] {
        assert_results(&solve(mended), &[("elements.m.axial", -29000.0 * 2.0 * 6.5e-6 * 50.0)]);
    }
}

#[test]
fn conversion_loses_nothing() {
    let odd_ids = MODEL.replace("'Fuß'", r#""a.b \"c\" \\ \u001b""#);
    for model in [text_of("examples/space-frame.toml"), odd_ids] {
        let folder = Folder::new().with("a.toml", &model);
        folder.run("convert a.toml b.json").done();
        folder.run("convert b.json c.toml").done();
        ["b.json", "c.toml"]
            .iter()
            .for_each(|name| assert_eq!(solve(folder.read(name)), solve(&model)));
    }
}

#[test]
fn new_never_replaces_a_file() {
    let folder = Folder::new().with("mine.toml", "mine");
    assert_eq!(
        (folder.run("new beam -o mine.toml").status, folder.read("mine.toml").as_str()),
        (2, "mine")
    );
    folder.run("new truss -o fresh.json").done();
    // By statics: (60·4 + 16·3)/8 at the roller.
    assert_results(&solve(folder.read("fresh.json")), &[("reactions.C.fy", 36.0)]);
}
