/* A cursor moves in whichever of two menus is shown. */
static const int main_items[3] = {1}, setup_items[5] = {1};
static int in_setup, cursor;
void key_down(void) { if (cursor < (in_setup ? 4 : 2)) cursor++; }
void key_up(void) { if (cursor > 0) cursor--; }
void key_enter(void) { in_setup = 1; cursor = 0; }
#ifdef DEFECT
void key_back(void) { in_setup = 0;  }
#else
void key_back(void) { in_setup = 0; cursor = 0; }
#endif
int selected(void) { return in_setup ? setup_items[cursor] : main_items[cursor]; }
#ifdef RUN
int main(void) { key_enter(); for (int i = 0; i < 3; i++) key_down(); key_back(); selected(); return 0; }
#endif
