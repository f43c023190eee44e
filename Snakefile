import sys
from pathlib import Path

# In a checkout, run the code that lies beside this file, whichever copy is installed.
SOURCE = Path(str(workflow.current_basedir)) / "src"
if (SOURCE / "fso_outage").is_dir():
    sys.path.insert(0, str(SOURCE))

from fso_outage.pipeline import session
from fso_outage.pipeline.snakemake_adapter import WorkflowView

SESSION = session.start(WorkflowView(workflow), config)
PLAN, CONFIG, SPECS, RUN = SESSION.plan, SESSION.plan.config, SESSION.specs, SESSION.run


onstart:
    SESSION.on_start()


onsuccess:
    SESSION.on_success()


wildcard_constraints:
    figure="[a-z0-9_]+",
    chunk=r"\d+",


rule all:
    input:
        PLAN.outputs("all"),
    localrule: True


include: "workflow/rules/parameters.smk"
include: "workflow/rules/evaluation.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/optimisation.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/beyond.smk"
include: "workflow/rules/review.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/wave_optics.smk"
include: "workflow/rules/brute_force.smk"
include: "workflow/rules/fading_table.smk"
include: "workflow/rules/beam_simulation.smk"


WorkflowView(workflow).keep_jobs_in_threads()
