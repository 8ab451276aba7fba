#lang racket/base
; The analysis follows functions through closures, data and assignments, and
; keeps a plain function apart from one that shifts.
; RUN: segno build --emit=ds %s | segno-opt --segno-print-control \
; RUN:   | %python %S/Inputs/reaches.py | FileCheck %s
(require racket/control)

(define (pause x) (shift k (k (k x))))
(define (plain x) (+ x 1))

; CHECK-DAG: closure-pause: shift{{$}}
; CHECK-DAG: closure-plain: none
(define (closure-pause) (((lambda (f) (lambda (x) (f x))) pause) 1))
(define (closure-plain) (((lambda (f) (lambda (x) (f x))) plain) 1))

; CHECK-DAG: data-pause: shift{{$}}
; CHECK-DAG: data-plain: none
(define (data-pause) ((car (vector-ref (vector (cons pause 0)) 0)) 1))
(define (data-plain) ((car (vector-ref (vector (cons plain 0)) 0)) 1))

; CHECK-DAG: variable-pause: shift{{$}}
; CHECK-DAG: variable-plain: none
(define hook plain)
(define other-hook #f)
(define (install!) (set! hook pause) (set! other-hook plain))
(define (variable-pause) (hook 1))
(define (variable-plain) (other-hook 1))

; A store through one name is seen through another.
; CHECK-DAG: alias-pause: shift{{$}}
(define (fill! holder) (set-box! (car holder) pause))
(define (alias-pause) (let ([b (box plain)]) (fill! (list b)) ((unbox b) 1)))

; A function can also travel as an answer, or as the value of a shift.
; CHECK-DAG: answer-pause: shift{{$}}
; CHECK-DAG: resumed-pause: shift{{$}}
(define (answer-pause) ((reset (list (shift k pause))) 1))
(define (resumed-pause) ((reset (shift k (k pause))) 1))

; A reset stops a shift, and a captured continuation brings its own.
; CHECK-DAG: delimited: none
; CHECK-DAG: resumer: none
(define (delimited) (reset (pause 1)))
(define (resumer) ((reset (pause (shift k k))) 1))

; One reset0 stops one shift0.
; CHECK-DAG: once: none
; CHECK-DAG: twice: shift0{{$}}
(define (once) (reset0 (shift0 a 1)))
(define (twice) (reset0 (shift0 a (shift0 b 1))))

(reset (install!) (closure-pause) (closure-plain) (data-pause) (data-plain)
       (variable-pause) (variable-plain) (alias-pause) (answer-pause)
       (resumed-pause) (delimited) (resumer) (once) (twice))
