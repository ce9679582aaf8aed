# The words that teams rate with, from best to worst. Those on one line have no agreed order.
severity:
  - [none, no effect, no impact, no injury, no harm, no safety effect, no safety impact, informational, info]
  - [negligible, insignificant, trivial, cosmetic, very low, very minor, very slight, minimal, least, lowest,
     inconvenience, annoyance, annoying, discomfort, temporary discomfort, nuisance, harmless]
  - [minor, low, slight, small, mild, non critical, not critical, not serious]
  - [marginal]
  - [medium, moderate]
  - [significant]
  - [high, major, serious, injury]
  - [very high, very serious, severe]
  - [critical, hazardous, life threatening, dangerous, permanent injury, permanent harm, permanent impairment]
  - [catastrophic, catastrophe, extreme, extremely high, disastrous, death, fatal, fatality, loss of life, worst,
     highest, most, blocker]
likelihood:
  - [eliminated, impossible, never]
  - [incredible, extremely improbable]
  - [extremely unlikely, extremely remote, extremely rare, extremely low, very rare, almost never, almost impossible,
     negligible, least, lowest]
  - [improbable, very unlikely, highly unlikely, very low]
  - [remote, rare, rarely]
  - [unlikely, not likely, low, seldom, infrequent, uncommon]
  - [occasional, occasionally, possible, medium, moderate, sometimes]
  - [probable, reasonably probable, likely, high, often, common]
  - [frequent, frequently, very likely, highly likely, very high]
  - [almost certain, near certain, near certainty, very frequent, extremely high, extremely likely]
  - [certain, always, inevitable, most, highest, worst]
# "High" could be the chance of detection or the risk of missing it, so it is not here.
detection:
  - [certain, almost certain, always, obvious, immediate, immediately, best]
  - [easy, easily, very likely, good]
  - [moderate, medium, possible]
  - [difficult, hard, unlikely, remote, poor]
  - [undetectable, undetected, not detectable, impossible, almost impossible, cannot, never, none, no detection,
     absolute uncertainty, uncertain, worst]
risk:
  - [acceptable, broadly acceptable, very low, negligible]
  - [low]
  - [medium, moderate, tolerable, alarp]
  - [serious, undesirable]
  - [high]
  - [very high, critical, extreme, unacceptable, intolerable]
