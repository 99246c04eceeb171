# hydra/launcher=slurm: one core for each job, as a Slurm array. Needs the extra `slurm`.
defaults:
  - submitit_slurm

partition: null # the cluster's default
cpus_per_task: 1
mem_gb: 4
timeout_min: 240
array_parallelism: 64
max_num_timeout: 3 # a job that is requeued goes on from its record
