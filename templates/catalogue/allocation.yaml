references:
  mil-hdbk-338b:
    authors: US Department of Defense
    title: Electronic Reliability Design Handbook
    published: MIL-HDBK-338B, October 1998. Not read in the original

equations:
  software-goal:
    latex: \lambda_s = (1 - q) \, \lambda_{\mathrm{obj}} - \lambda_{\mathrm{hw}}
    spoken: The software’s goal is the objective times one less the reserve, less the hardware’s failure rate.
    symbols:
      λ_s: Failure rate goal of the software as a whole
      q: Share of the objective held in reserve
      λ_obj: Failure intensity objective, the most that a requirement allows
      λ_hw: Failure rate of the hardware, weighted by active time
  structure-goal:
    latex: F(\lambda_1, \ldots, \lambda_n) = (1 - q) \, \lambda_{\mathrm{obj}}
    spoken: The system’s figure, at the rates of all its parts, equals the objective times one less the reserve.
    symbols:
      F: The system’s failure rate or −ln of its availability, from the rates of its parts
      λ_i: Failure intensity of component i while it runs
      q: Share of the objective held in reserve
      λ_obj: Failure intensity objective, the most that a requirement allows
  allocation:
    latex: \lambda_i = \lambda_s \, \frac{w_i}{K_w}, \qquad K_w = \sum_i w_i \, \frac{\tau_i}{T}
    spoken: A component’s rate is the goal times its weight over K, where K is the sum of the weights times the active shares.
    symbols:
      λ_i: Failure intensity of component i while it runs
      λ_s: Failure rate goal of the software as a whole
      w_i: Allocation weight of component i
      K_w: Adjustment factor of an allocation
      τ_i: Active time of component i in one mission
      T: Duration of the mission
  agree:
    latex: \lambda_i = \frac{m_i}{\sum_j m_j} \cdot \frac{\lambda_s \, T}{v_i \, \tau_i}
    spoken: A component’s rate is its share of the modules, times the goal times the mission time, over its importance times its active time.
    symbols:
      λ_i: Failure intensity of component i while it runs
      λ_s: Failure rate goal of the software as a whole
      m_i: Number of modules in component i
      v_i: Importance of component i, the probability that its failure fails the system
      τ_i: Active time of component i in one mission
      T: Duration of the mission

abbreviations:
  AGREE: Advisory Group on Reliability of Electronic Equipment
  ARINC: Aeronautical Radio, Incorporated
