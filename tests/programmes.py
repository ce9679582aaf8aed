"""Whole projects drawn at random, near their requirements so that every verdict comes up."""

import datetime

import yaml

START = datetime.date(2026, 1, 1)


def draw_project(random):
    names = "abc"[: random.choice([1, 1, 2, 3])]
    dated = random.random() < 0.6
    project = {
        "mission": {"duration": "4 h"},
        "components": {name: _component(random, dated, len(names)) for name in names},
        "requirements": [{"id": "S", "mttf": f"{100 // len(names)} h"}],
    }
    for name in names:
        demand = random.choice([{"mttf": "100 h"}, {"reliability": 0.98, "over": "2 h"}])
        confidence = random.choice([0.6, 0.8, 0.9, 0.9])
        own = {"id": name.upper(), "component": name, "confidence": confidence}
        project["requirements"].append(own | demand)
    if random.random() < 0.3:
        project["hardware"] = {"box": f"{random.choice([1, 4])} per 1000 h"}
        project["requirements"].append({"id": "W", "mttf": "60 h", "hardware": False})
    favourite = random.choice(project["requirements"])
    project["demonstrations"] = [
        _demonstration(random, f"D{n}", random.choice([favourite, *project["requirements"]]), dated)
        for n in range(random.choice([0, 1, 2, 3, 4, 5]))
    ]
    return project


def draw_system(random):
    """The same, with a structure, repair, classes, a hazard, phases and further logs."""
    project = draw_project(random)
    names, dated = [*project["components"]], random.random() < 0.5
    project["failure_definition"] = {"classes": {"Critical": "Grave.", "Minor": "Slight."}}
    hardware = project["hardware"] = {name: _hardware(random) for name in ("p", "q")}
    for name, component in project["components"].items():
        component["repair_time"] = random.choice(["6 min", "1 h"])
        if "failures" in component and name == "a":
            _grade(random, component["failures"])
        if "failures" in component and random.random() < 0.4:
            service = _log(random, dated)
            component["phases"] = {"rig": component.pop("failures"), "service": service}
            component["phases"]["rig"].pop("end_date", None)
        elif "failures" not in component and random.random() < 0.5:
            component["mttf"] = f"{100 + 300 * names.index(name)} h"
    lanes = [[name, random.choice(names)] for name in hardware]
    spared = {"parallel": lanes} | random.choice([{}, {"common_cause": "10%"}])
    others = [name for name in names if not any(name in lane for lane in lanes)]
    project["structure"] = [spared, *others]
    if random.random() < 0.4:
        project["failures"] = _log(random, dated) | {"hardware": random.random() < 0.7}
        project |= random.choice([{}, {"repair_time": "20 min"}])
    tested = [n for n, each in project["components"].items() if {"failures", "phases"} & {*each}]
    events = {n: {"component": n, "rate": "estimated", "time": "4 h"} for n in tested}
    if not events or random.random() < 0.4:
        events["guard"] = {"probability": 0.01}
    project["fault_trees"] = {"gates": {"top": {"or": [*events]}}, "events": events}
    project["requirements"] += [
        {"id": "UP", "availability": random.choice([0.98, 0.995])},
        {"id": "OUT", "mttf": "60 h", "with_repair": True},
        {"id": "LANE", "components": lanes[0], "reliability": 0.95},
        {"id": "GRAVE", "mttf": "150 h", "severity": "Critical", "component": names[0]},
        {"id": "TOP", "top_event": "top", "probability": random.choice([0.03, 0.1])},
    ]
    return project


def logs_of(project):
    own = (c.get("phases") or {"": c.get("failures")} for c in project["components"].values())
    return [*filter(None, [project.get("failures"), *(d for each in own for d in each.values())])]


def _hardware(random):
    seen = {"duration": f"{random.choice([10, 400, 5000])} h", "failures": random.choice([0, 1, 6])}
    stated = {"mttf": f"{random.choice([100, 1000])} h"}
    given = random.choice([stated, {"observed": seen}, stated | {"observed": seen}])
    return given | {"repair_time": "2 h"}


def _log(random, dated):
    end, failures = random.choice([30, 300, 3000]), random.choice([0, 1, 3])
    log = {"unit": "h", "time": "operating", "end_time": end}
    log["times"] = [end * (n + 1) / (failures + 1) for n in range(failures)]
    _grade(random, log)
    return log | ({"start_date": _date(random)} if dated else {})


def _grade(random, log):
    log["severities"] = [random.choice(["Critical", "Minor"]) for _ in log["times"]]


def text_of_project(project):
    return yaml.safe_dump(project, sort_keys=False)


def _date(random):
    return (START + datetime.timedelta(days=30 * random.randrange(8))).isoformat()


def _component(random, dated, count):
    component = {}
    if random.random() < 0.6:
        component |= {"size": f"{random.choice([5, 40, 200])} KSLOC", "cmm_level": 3}
    if count > 1 and random.random() < 0.3:
        component["active_time"] = "1 h"
    if random.random() < 0.65:
        compression = random.choice([1, 1, 10])
        end = random.choice([50, 300, 1000, 3000]) / compression
        # A few shapes only, so that the fits can be remembered.
        failures, power = random.choice([(0, 1), (1, 1), (3, 1), (4, 3), (5, 3), (9, 1), (16, 3)])
        times = [end * ((n + 1) / (failures + 1)) ** power for n in range(failures)]
        component["failures"] = {"unit": "h", "times": times, "end_time": end}
        if compression == 1:
            component["failures"]["time"] = random.choice(["operating"] * 5 + ["execution"])
        else:
            component["failures"]["compression"] = random.choice([10, "5 to 20"])
        if dated:
            component["failures"]["end_date"] = _date(random)
    return component


def _demonstration(random, id, need, dated):
    test = {"id": id, "requirement": need["id"]}
    failures, hours = random.choice([0, 0, 0, 1, 1, 2, 5]), random.choice([40, 130, 240, 400, 1500])
    if "reliability" in need and random.random() < 0.6:
        test |= {"method": "runs", "observed": {"runs": hours // 2, "failures": failures}}
        test |= random.choice([{}, {"allowed_failures": 0}, {"allowed_failures": 1}])
    elif random.random() < 0.3:
        at = [f"{hours * (n + 1) / (failures + 1)} h" for n in range(failures)]
        test |= {"method": "sequential", "observed": {"duration": f"{hours} h", "failures_at": at}}
    else:
        seen = {"duration": f"{hours} h", "failures": failures}
        test |= {"method": "fixed-length", "observed": seen}
        test |= random.choice([{"allowed_failures": 0}, {"duration": f"{hours} h"}, {}])
    if random.random() < 0.6:
        test["build"] = random.choice(["1", "2", "3", "rc"])
    if dated and random.random() < 0.9:
        test["observed"]["date"] = _date(random)
    test["observed"] = [test["observed"]]
    if test["method"] == "fixed-length" and random.random() < 0.3:
        date = {"date": "2026-11-01"} if dated else {}
        test["observed"].append({"duration": "30 h", "failures": random.choice([0, 2])} | date)
    if test["method"] != "runs" and random.random() < 0.1:
        test["time"] = "execution"
    return test
