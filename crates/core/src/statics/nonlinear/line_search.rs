//! The first minimum of the energy along a line, on which it is piecewise quadratic.

/// A one-way part along the line. It acts while `engagement + rate·t` is positive.
pub(super) struct Switch {
    pub engagement: f64,
    pub rate: f64,
    /// What it adds to the second derivative of the energy while it acts.
    pub curvature: f64,
}

/// The least t ≥ 0 at which the energy stops falling, or `None` if it never does. `slope` is its
/// derivative at t = 0, and `curvature` its second derivative without the `switches`.
pub(super) fn first_minimum(
    mut slope: f64,
    mut curvature: f64,
    switches: &[Switch],
) -> Option<f64> {
    let mut events = Vec::new();
    for switch in switches {
        let at = -switch.engagement / switch.rate;
        if at > 0.0 && at.is_finite() {
            events.push((at, switch));
        } else if switch.engagement > 0.0 || (switch.engagement == 0.0 && switch.rate > 0.0) {
            curvature += switch.curvature;
        }
    }
    events.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    // A stiff part may swamp all the rest, so those that will let go are summed and never subtracted.
    let mut still_to_let_go = vec![0.0; events.len() + 1];
    for (position, (_, switch)) in events.iter().enumerate().rev() {
        let own = if switch.rate < 0.0 { switch.curvature } else { 0.0 };
        still_to_let_go[position] = still_to_let_go[position + 1] + own;
    }
    let mut t = 0.0;
    for (position, letting_go) in still_to_let_go.into_iter().enumerate() {
        let (total, next) = (curvature + letting_go, events.get(position));
        if slope > 0.0 || (slope == 0.0 && total >= 0.0) {
            return Some(t);
        }
        let minimum = t - slope / total;
        if total > 0.0 && next.is_none_or(|(at, _)| minimum <= *at) {
            return Some(minimum);
        }
        let (at, switch) = next?;
        slope += total * (at - t);
        t = *at;
        if switch.rate > 0.0 {
            curvature += switch.curvature;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_load_closes_a_gap_and_then_compresses_the_stop() {
        // A force of 6 crosses a gap of 2, and then meets a spring of 3.
        let stop = Switch { engagement: -6.0, rate: 3.0, curvature: 3.0 };
        assert_eq!(first_minimum(-6.0, 0.0, &[stop]), Some(4.0));
    }

    #[test]
    fn a_load_that_pulls_away_from_its_only_stop_has_no_minimum() {
        let stop = Switch { engagement: 1.0, rate: -1.0, curvature: 1.0 };
        assert_eq!(first_minimum(-2.0, 0.0, &[stop]), None);
    }

    #[test]
    fn a_column_falls_from_its_balance_until_it_rests_on_a_stop() {
        // −t + 5·(t − 2) = 0
        let stop = Switch { engagement: -10.0, rate: 5.0, curvature: 5.0 };
        assert_eq!(first_minimum(0.0, -1.0, &[stop]), Some(2.5));
    }
}
