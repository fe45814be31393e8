// What the program's waits for events do to a clock that is simulated.
#pragma once

void clock_note_sleep(void);
void clock_note_timed_wait(double seconds);
