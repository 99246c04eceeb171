# @package _global_
# Every attack against every defence that takes seconds at most on a few thousand vertices.
# Name your files: simframe -m experiment=reference graph.path=one.txt,two.txt
# algorithm2 and min_edit take minutes at that size; add defence=algorithm2,min_edit to run them.
defaults:
  - override /graph: file
  - override /metrics: [reidentification, anonymity, loss, utility]

trials: 40

hydra:
  sweeper:
    params:
      attack: walk_based,fingerprint,robust
      defence: none,algorithm1,random_perturbation,odd_cycle,k_match
      defence.algorithm1.k: 2,4,8
      defence.random_perturbation.rate: 0.01,0.1,1
      defence.k_match.k: 2,5
