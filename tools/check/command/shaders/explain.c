#include "explain.h"

void shaders_explain(Run *run)
{
    (void)run;
}
