add_library(czsweep_dispatch STATIC
  coordinator.cpp
  cores.cpp
  dispatch.cpp
  launcher.cpp
  messages.cpp
  result_queue.cpp
  schedule.cpp
  shard.cpp
  signals.cpp
  slurm.cpp
  team.cpp
  work_left.cpp
  worker.cpp)
add_library(czsweep::dispatch ALIAS czsweep_dispatch)
target_link_libraries(czsweep_dispatch
  PUBLIC czsweep::store
  PRIVATE czsweep::design fmt::fmt OpenMP::OpenMP_CXX Threads::Threads ${CMAKE_DL_LIBS})
