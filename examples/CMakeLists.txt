# Builds within axiwave's tree, or on its own against an installed axiwave.
cmake_minimum_required(VERSION 3.25)
project(axiwave_example LANGUAGES C)
if(NOT TARGET axiwave::axiwave)
  find_package(axiwave REQUIRED)
endif()
add_executable(overlay overlay.c)
target_link_libraries(overlay PRIVATE axiwave::axiwave)
