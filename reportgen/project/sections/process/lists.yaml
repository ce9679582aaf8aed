# The Rome Laboratory notebook's appendix, each item checked against it and put in our own words.

design: # Table A-1, in its order
  hardware-recovery: The software recovers from hardware failures
  io-recovery: It recovers from failed input and output
  communication-recovery: It recovers from communication failures
  alternate-routing: Messages can take another route
  data-integrity: Data stay sound after an anomaly
  data-replication: Critical data are held in more than one copy
  computation-recovery: It recovers from a failed computation
  data-availability: Data are there when they are needed
  consistent-recovery: Errors are recovered from in one consistent way
  caller-resolves: The caller settles an error in the unit that it called
  input-combinations: Inputs are checked for combinations that are not allowed
  error-reporting: There is a means to report each detected error
  subscript-checks: Critical subscripts are checked for range before use
  accuracy: Inputs and outputs keep the accuracy required

coding: # Table A-2, in its order
  documented-data: Every use of data is documented
  functions-allocated: Each system function belongs to a component
  algorithms-described: Each function has its algorithms and paths written down
  standard-calls: Units call each other in a standard way
  standard-protocols: External input and output use standard formats
  unique-names: No two units share a name
  standard-names: Names of data follow a standard
  standard-globals: A standard governs global variables
  self-contained: A unit's processing is whole within it
  defined-interfaces: What goes into and out of a unit is plainly defined
  arguments-used: No parameter goes unused
  size-limit: Units keep to the limit on lines
  complexity-limit: Units keep to the limit on McCabe complexity
  parameter-passing: Data travel as parameters
  returns-to-caller: A finished unit hands control back to its caller
  local-storage: Working storage is private to one unit
  single-purpose: A unit has one purpose
  io-independent: A unit need not know where its data come from or go
  history-independent: A unit does not depend on what ran before it
  single-exit: There is one way into a unit and one way out
  top-down-flow: Control runs down the page
  natural-loop-exits: Loops end by their own condition
  simple-conditions: Conditions are kept simple, not compound
  nesting-limit: Units keep to the limit on nesting
  no-jumps: Unconditional jumps are avoided
  no-globals: Data are not global where that can be helped
  output-ranges: A unit checks the range of what it gives
  input-ranges: A unit checks the range of what it takes
  paths-tested: Tests cover the paths through each unit

measure: # The answers that the measured code can test
  size-limit: sloc
  complexity-limit: complexity
  nesting-limit: nesting

tasks: # Table A-4, whose last row covers both of the safety analyses
  allocation:
    title: Allocation
    skills: Reliability engineering; how software is designed; how its faults behave
    needs: The system's allocations and its reliability block diagram
  prediction:
    title: Prediction
    skills: As for allocation
    needs: The developers, and their requirements, designs, plans and policies
  growth:
    title: Growth modelling
    skills: Which model suits which fault profile; what data it needs and how to gather them
    needs: A place in the test team, its failure data and reports, and tools to fit models
  fault_trees:
    title: Fault trees
    skills: The method, and close knowledge of the software's requirements and design
    needs: Past failures, the design and perhaps the code, and a say in the test plan
  fmea:
    title: FMEA
    skills: As for fault trees
    needs: As for fault trees

disciplines: # Table A-5
  software:
    title: Software engineering
    duties: >-
      Supplies what predictions need; analyses, ranks and schedules failures for correction; acts
      on the analyses; runs the project and its schedule by the growth figures
  test:
    title: Software quality or test
    duties: Helps to gather and order failure data; records and tracks failures; joins in analysing them
  reliability:
    title: Reliability engineering
    duties: >-
      Chooses the prediction method and the growth model with the developers; interviews them for
      the inputs; applies the models to the failure data
