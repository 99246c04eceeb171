defaults:
  - simframe_base # the default metrics, and a fresh folder for `out`
  - graph: les_miserables
  - attack: walk_based
  - defence: none
  - _self_
  - experiment: null
  - override hydra/sweeper: simframe
  - override hydra/hydra_logging: none
  - override hydra/job_logging: none

trials: 100
seed: 0

hydra:
  job:
    name: simframe
  # Each job keeps its own record, so this folder holds only what a launcher needs.
  output_subdir: null
  sweep:
    dir: ${out}/.launcher
    subdir: .
