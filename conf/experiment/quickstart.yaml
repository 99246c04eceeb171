# @package _global_
defaults:
  - override /graph: les_miserables

trials: 100

hydra:
  sweeper:
    params:
      attack: walk_based,fingerprint
      defence: none,algorithm1,algorithm2,random_perturbation
      defence.k: 2,4,8
