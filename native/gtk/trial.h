#pragma once

#include <sys/types.h>

#include "gtk/value.h"

namespace mullion {

// A program that runs, without input or output, while this process does something else.
class Trial {
 public:
  // The program's path and its arguments. An empty list is a trial that fails.
  explicit Trial(const List& command);
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;
  ~Trial() { succeeds(); }

  // Waits for its end. Ask once.
  bool succeeds();

 private:
  pid_t child_ = 0;
};

}  // namespace mullion
