#lang racket/base
; With one caller, the library's procedures move into the prompt, where the axioms
; must not take their search for it out again.
(call-with-continuation-prompt
 (lambda () (+ 1 (abort-current-continuation (default-continuation-prompt-tag) (lambda () 5)))))
