# NAME= names a challenge, as CHALLENGE= does. It counts only on make's command line, since WSL puts
# the host's name in the environment. So the scripts read TYPED_NAME, and never NAME.
override TYPED_NAME :=
ifeq ($(origin NAME),command line)
override NAME := $(value NAME)
override TYPED_NAME := $(NAME)
endif
export TYPED_NAME
