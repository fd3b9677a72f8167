#define PINS 8
