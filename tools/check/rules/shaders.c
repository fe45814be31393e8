#include "rules.h"

const Hook shader_hooks[] = {
    {0},
};
