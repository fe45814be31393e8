// A failed case's causes, as every report tells them.
#pragma once

#include "../cases/cases.h"
#include "diagnosis.h"

#define SUBJECT "The program " // of every message

Diagnosis diagnose(const Case *which, const Verdict *verdict);
Diagnosis diagnose_other(const Case *which, const OtherCause *other);
