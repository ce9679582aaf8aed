# The keys of results.json that method 2 added to those of method 1. Never edit it.
requirements: {dissent: {closing_hours}, next_step: {kind, demonstration, rejected, parts, excess,
  share, time_kinds, hours, runs, allowed_failures, chance_of_passing: {probability, basis}},
  rests_on: {factor, of, assumed, assumed_range, worsens: {at, to, times}, improves: {at, to,
  times}, unusual}, by_method: {"*": {estimate, verdict, margin}}, dissenting_methods,
  tested_estimate, unfailed_parts, counted_together: {demonstrations, build, assumed, failures,
  runs, hours}, too_short: {component, demonstration}, software}
components: {"*": {failures: {compression_range}, growth_findings: {back_test: {held, poor},
  faults_remaining: {models, least, most}}, prediction_superseded}}
compliance: {roll_up: {parts: {"*": {unfailed}}, largest_part, mostly_predicted}, tightest,
  over_allocation, predicted_over_allocation}
allocation: {lowest_rate_component, highest_rate_component, discounts_failures}
prediction: {components: {"*": {methods: {"*": {working: {delivered_before_peak,
  peak_beyond_counts}}}, field_use: {release_factor},
  level_up: {prediction: {working: {delivered_before_peak, peak_beyond_counts}},
  field_use: {release_factor}}, methods_differ, most_favourable, rests_on_unchecked}},
  ranked_by_rate, widest_spread_component, methods_not_run: {method, needs, components},
  needs_for_first}
exponential_model: {components: {"*": {groupings: {moments: {impossible_because},
  least_squares: {impossible_because}, likelihood: {impossible_because}},
  fit: {mttf_growth: {closer}}, too_few}}}
similar_project: {components: {"*": {earlier: {failures: {compression_range}},
  estimates: {shared_rate: {slower_than_borrowed, overdispersed}, mttf_within_forecast}}}}
calendar_time: {components: {"*": {objective: {verdict}, costs: {forecast: {conclusion},
  basic_model: {conclusion}}, binding_transitions: {between, failure_intensity, binds},
  best_addition, basic_model_more_hopeful}}, without_objective}
fielded: {components: {"*": {field_use: {release_factor}, better_than_tested, runs_past_last_fault,
  recurrence_above_published}}}
demonstrations: {observed: {failures_to_spare, failures_after_decision},
  runs: {trustworthiness: {ruled_out}}, risks: {harsh}, build, compression_range,
  chance_of_passing: {probability, basis}}
fmea: {at_action_risk: {before, present, after}, now_at_action_risk, rpn_ranking, highest_rpn_modes,
  ratios_below_one, ratios_above_one}
fault_trees: {tops: {least_order, leading_cut_set}}
metrics: {unmeasured, multifunction_units, own_complexity_limit}
process: {defects: {density: {ksloc}, components: {"*": {ksloc}}, rework: {by_rule: {own_escalation,
  exceeds_project}, caution}, gravest_open: {name, defects, share, open}}}
changes: {since: {method_version}, verdicts: {cause}, estimates: {was: {per}, now: {per}, cause},
  forecasts: {"*": {covered}}, risks: {calls_for_action}, method_version, corrections: {id, since,
  release, summary}, barely_covered}
cautions: {place, message}
method_version:
summary: {decisions: {topic, subject, alike}, lesser, pictured}
