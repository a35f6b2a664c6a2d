use super::*;
use crate::Dimension as D;

fn converter(length: &str, force: &str) -> Converter {
    let length = BaseUnit::named(length, D::LENGTH).unwrap();
    Converter::new(Units::new(length, BaseUnit::named(force, D::FORCE).unwrap(), None))
}

fn si(text: &str, dimension: D) -> Result<f64, Diagnostic> {
    converter("m", "N").convert(text, dimension, None).map(|converted| converted.number)
}

// Factors from the definitions: 1 in = 25.4 mm, 1 lbf = 4.4482216152605 N.
#[test]
fn reads_units_as_people_type_them() {
    let kip_foot = 4448.2216152605 * 0.3048;
    let psi = 4.4482216152605 / 0.0254 / 0.0254;
    let rows: &[(&[&str], D, f64)] = &[
        (
            &[
                "200GPa",
                "200 gpa",
                "200e3 N/mm^2",
                "200 000 MPa",
                "200 kN/mm²",
                "2E11",
                "200 kN/mm**2",
            ],
            D::STRESS,
            2e11,
        ),
        (&["29,000 ksi", "29,000,000 psi", "29e6 lb/in2", "29000 k/in^2"], D::STRESS, 29e6 * psi),
        (&["5 mm2", "5mm²", "0,05 cm^2"], D::AREA, 5e-6),
        (&["3 mm⁴", "3 mm4", "3 MM^4"], D::INERTIA, 3e-12),
        (
            &[
                "−2 kN·m",
                "-2 kN-m",
                "-2kNm",
                "-2 kN m",
                "-2 kN.m",
                "-2 KNM",
                "-2 knm",
                "-2e6 Nmm",
                "-2000 Nm",
            ],
            D::MOMENT,
            -2e3,
        ),
        (
            &["1 k-ft", "1 kip*ft", "1 ft-kips", "1 K-FT", "1000 ftlb", "12 kip-in"],
            D::MOMENT,
            kip_foot,
        ),
        (
            &[
                "12'6\"",
                "12'-6\"",
                "12′ 6″",
                "12 ft 6 in",
                "12.5'",
                "150\"",
                "12 1/2 ft",
                "12-1/2 ft",
                "12½ ft",
                "12 feet 6 inches",
                "3'810 mm",
            ],
            D::LENGTH,
            3.81,
        ),
        (&["-1'6 1/2\"", "-18.5 in."], D::LENGTH, -0.4699),
        (&["1.200,5 mm", "1,200.5 mm", "1 200.5 mm", "1200,5 mm"], D::LENGTH, 1.2005),
        (&["10 °C", "10 degC", "10K", "18 °F", "10 ℃", "10 deg C"], D::TEMPERATURE, 10.0),
        (
            &[
                "9e-6 /°C",
                "9e-6 1/K",
                "9e-6/K",
                "9e-6 K^-1",
                "5e-6 in/in/°F",
                "9 µm/(m·K)",
                "9 µm/m·K",
                "9e-6 m/m°C",
            ],
            D::EXPANSION,
            9e-6,
        ),
        (&["7850 kg/m^3", "7.85 t/m3", "7.85 g/cm³", "7850 kg m-3"], D::DENSITY, 7850.0),
        (&["1 lb/ft^3", "1 pcf"], D::DENSITY, 16.018463373960138),
        (&["90°", "90 deg", "90", "1.5707963267948966 rad"], D::ANGLE, 90.0),
        (&["5 kN*m/rad", "5 kNm"], D::ROTATIONAL_STIFFNESS, 5e3),
    ];
    for (texts, dimension, expected) in rows {
        for text in *texts {
            let got = si(text, *dimension).unwrap_or_else(|fault| panic!("{fault}"));
            assert!((got / expected - 1.0).abs() < 1e-13, "{text} gave {got}");
        }
    }
}

#[test]
fn refuses_what_is_ambiguous_or_wrong() {
    for (text, dimension, code) in [
        ("1,200 mm", D::LENGTH, "ambiguous-number"),
        ("1,200", D::LENGTH, "ambiguous-number"),
        ("2 ton", D::FORCE, "ambiguous-unit"),
        ("200 mPa", D::STRESS, "ambiguous-unit"),
        ("200 kN", D::STRESS, "wrong-dimension"),
        ("100 kg", D::FORCE, "wrong-dimension"),
        ("3 deg", D::NONE, "wrong-dimension"),
        ("2 furlong", D::LENGTH, "unknown-unit"),
        ("2 kN/", D::FORCE, "unknown-unit"),
        ("2 3 m", D::LENGTH, "unknown-unit"),
        ("1,2,3 m", D::LENGTH, "invalid-value"),
        ("m", D::LENGTH, "invalid-value"),
        ("12'600\"", D::LENGTH, "invalid-value"),
    ] {
        assert_eq!(si(text, dimension).unwrap_err().code(), code, "{text}");
    }
}

#[test]
fn whole_ratios_convert_exactly() {
    let mut converter = converter("in", "kip");
    assert_eq!(converter.convert("16 ft", D::LENGTH, None).unwrap().number, 192.0);
    assert_eq!(converter.convert("29000 ksi", D::STRESS, None).unwrap().number, 29000.0);
}
