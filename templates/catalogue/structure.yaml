equations:
  structure-figures:
    latex: \mathrm{MTTF} = \int_0^{\infty} R(t) \, dt \qquad \lambda_{\mathrm{sys}} = \frac{-\ln R(T)}{T}
    spoken: The MTTF is the integral of the reliability over all time. The rate of system failures is minus the logarithm of the reliability over a mission, divided by its length.
    symbols:
      R: Reliability, the probability of no failure in a given time
      t: Time
      λ_sys: Failure intensity of the system
      T: Duration of the mission
  structure-common-cause:
    latex: \lambda_{\mathrm{cc}} = \beta \, \min_j \Lambda_j \qquad \Lambda_{j,\mathrm{own}} = \Lambda_j - \lambda_{\mathrm{cc}}
    spoken: The common cause has beta times the least rate among the lanes, and each lane keeps the rest of its own.
    symbols:
      λ_cc: Failure rate of a common cause
      β: Beta factor, the part of a probability that is due to a common cause
      Λ_j: Sum of the failure rates of the items on lane j, apart from those that every lane has
  item-availability:
    latex: A_i = \frac{1}{1 + \lambda_i \, r_i}
    spoken: An item’s availability is one over one plus its failure rate times its repair time.
    symbols:
      A_i: Availability of item i, the share of the time in which it works
      λ_i: Failure intensity of component i while it runs
      r_i: Mean time to repair or restart item i
  outages:
    latex: \nu = \sum_i I_{\mathrm{B},i} \, A_i \, \lambda_i \qquad \mathrm{MTBO} = \frac{A}{\nu} \qquad \mathrm{MDT} = \frac{1 - A}{\nu}
    spoken: The frequency of outages is the sum over items of Birnbaum importance times availability times failure rate. The mean time between outages is the availability over that frequency, and the mean outage is the unavailability over it.
    symbols:
      ν: Outages per hour
      I_B: Birnbaum importance
      A: Availability, the share of the time in which the system works
      A_i: Availability of item i, the share of the time in which it works
      λ_i: Failure intensity of component i while it runs

abbreviations:
  MDT: Mean down time, the mean length of an outage
  MTBO: Mean time between outages, from the end of one to the start of the next
