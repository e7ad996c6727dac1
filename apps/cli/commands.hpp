#pragma once

#include "cli/interface.hpp"

namespace wordrec::cli {

inline constexpr int exit_bad_input = 1;
inline constexpr int exit_bad_usage = 2;
inline constexpr int exit_wrong_result = 3;

int run_command(const Arguments& arguments);
int count_command(const Arguments& arguments);
int generate_command(const Arguments& arguments);
int sweep_command(const Arguments& arguments);

int summary_command(const Arguments& arguments);
int report_command(const Arguments& arguments);
int recover_command(const Arguments& arguments);
int merge_command(const Arguments& arguments);
int strategies_command(const Arguments& arguments);

int solve_command(const Arguments& arguments);
int oracle_command(const Arguments& arguments);
int optimum_command(const Arguments& arguments);
int play_command(const Arguments& arguments);
int hunt_command(const Arguments& arguments);

}  // namespace wordrec::cli
