cmake_minimum_required(VERSION 3.16)

set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
project(sensor C)

add_executable(sensor src/board.c src/covariance.c src/filter.c src/main.c src/telemetry.c)
target_include_directories(sensor PRIVATE include)
target_compile_definitions(sensor PRIVATE PRODUCT="vibration sensor")
target_compile_options(sensor PRIVATE -std=gnu11 -mcpu=cortex-m4 -mthumb -Wall)
target_link_options(sensor PRIVATE -mcpu=cortex-m4 -mthumb --specs=nosys.specs)
