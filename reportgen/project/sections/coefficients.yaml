# Published coefficients. `source` is a reference in templates/catalogue, and `mark` says how far the
# value was checked: original (read in that source), secondary (read in another work that quotes it)
# or unchecked (commonly quoted). A project replaces any of them under prediction.coefficients.
# `above` (else 0) and `below` bound a replacement. A table with `aliases` takes new rows too.

lines_per_function_point:
  title: Source lines per function point
  source: cocomo-ii
  mark: secondary
  values: {assembly: 320, macro assembly: 213, C: 128, Fortran 77: 107, JOVIAL: 107, Pascal: 91,
           COBOL: 91, Fortran 95: 71, C++: 55, Java: 53, Ada 95: 49, Perl: 27}
  aliases: {assembler: assembly, Ada: Ada 95, Ada 2005: Ada 95, Ada 2012: Ada 95,
            Fortran: Fortran 77, Fortran 90: Fortran 95}
instructions_per_line:
  title: Machine instructions per source line
  source: musa-method
  mark: unchecked
  values: {assembly: 1, C: 2.5, Fortran: 3, COBOL: 3, JOVIAL: 3, Pascal: 3.5, Ada: 4.5}
  aliases: {assembler: assembly, Ada 83: Ada, Ada 95: Ada, Ada 2005: Ada, Ada 2012: Ada,
            Fortran 77: Fortran, Fortran 90: Fortran, Fortran 95: Fortran}
function_points_per_feature_point:
  title: Function points per feature point
  source: jones-measurement
  mark: unchecked
  value: 1
function_point_weights:
  title: Function point weight
  source: rome
  where: A.6
  mark: original
  values: {inputs: 4, outputs: 5, inquiries: 4, data_files: 10, interfaces: 7}
feature_point_weights:
  title: Feature point weight
  source: rome
  where: A.6
  mark: original
  values: {algorithms: 3, inputs: 4, outputs: 5, inquiries: 4, data_files: 7, interfaces: 7}
complexity_multiplier:
  title: SPR complexity multiplier
  source: jones-measurement
  mark: secondary
  values: {base: 0.4, step: 0.1}

delivered_faults_per_ksloc:
  title: Faults per KSLOC at delivery
  row: CMM level {}
  source: keene-process
  mark: unchecked
  values: {1: 5, 2: 3, 3: 2, 4: 1, 5: 0.5}
share_left_when_stable:
  title: Share of faults left when stable
  row: CMM level {}
  source: keene-process
  mark: unchecked
  below: 1
  values: {1: 0.10, 2: 0.07, 3: 0.05, 4: 0.03, 5: 0.01}
months_to_stabilise:
  title: Months to stabilisation
  row: "{} release"
  source: keene-process
  mark: unchecked
  values: {first: 48, later: 24}
defects_per_function_point:
  title: Defect potential per function point
  row: CMM level {}
  source: jones-measurement
  mark: unchecked
  values: {1: 5, 2: 4, 3: 3, 4: 2, 5: 1}
removal_efficiency:
  title: Defect removal efficiency
  row: CMM level {}
  source: kan
  mark: secondary
  below: 1
  values: {1: 0.85, 2: 0.89, 3: 0.91, 4: 0.93, 5: 0.95}

inherent_faults_per_ksloc:
  title: Faults per KSLOC at the start of system test
  source: rome-toolkit
  mark: secondary
  value: 6
fault_exposure_ratio:
  title: Fault exposure ratio
  source: rome-toolkit
  mark: secondary
  value: 4.2e-7
fault_reduction_factor:
  title: Fault reduction factor
  source: rome-toolkit
  mark: secondary
  value: 0.955

application_factor:
  title: A, faults per line
  source: rl-tr-92-52
  mark: secondary
  below: 1
  values: {airborne: 0.0128, strategic: 0.0092, tactical: 0.0078, process-control: 0.0018,
           production-centre: 0.0085, developmental: 0.0123}
development_factor:
  title: D, development environment
  source: rl-tr-92-52
  mark: secondary
  values: {organic: 0.76, semi-detached: 1.0, embedded: 1.3}
anomaly_management_factor:
  title: SA, anomaly management
  source: rl-tr-92-52
  mark: secondary
  values: {good: 0.9, average: 1.0, poor: 1.1}
traceability_factor:
  title: ST, traceability
  source: rl-tr-92-52
  mark: secondary
  values: {achieved: 1.0, not-achieved: 1.1}
quality_review_factor:
  title: SQ, quality review
  source: rl-tr-92-52
  mark: secondary
  values: {achieved: 1.0, not-achieved: 1.1}
language_factor:
  title: SL, language
  source: rl-tr-92-52
  mark: secondary
  values: {high-order: 1.0, assembly: 1.4}
complexity_factor:
  title: SX, complexity
  source: rl-tr-92-52
  mark: secondary
  values: {low: 0.8, medium: 1.0, high: 1.5}
modularity_factor:
  title: SM, modularity
  source: rl-tr-92-52
  mark: secondary
  values: {small: 0.9, medium: 1.0, large: 2.0}
standards_review_factor:
  title: SR, standards review
  source: rl-tr-92-52
  mark: unchecked
  values: {good: 0.75, average: 1.0, poor: 1.5}

errors_per_instruction:
  title: Errors per instruction, a
  source: shooman
  mark: original
  below: 1
  value: 0.0077
errors_per_instruction_deviation:
  title: Standard deviation of a
  source: shooman
  mark: original
  below: 1
  value: 0.0051
growth_factor:
  title: Growth factor over system test, g
  source: shooman
  where: Table 1
  mark: original
  above: 1
  value: 13.77
growth_factor_deviation:
  title: Standard deviation of g
  source: shooman
  where: Table 1
  mark: original
  value: 2.83
