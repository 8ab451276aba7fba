#lang racket/base
; A call/cc that is an early exit within one function leaves no control op.
; RUN: %check-program %s
; RUN: segno build --emit=opt --verify-each %s | FileCheck %s \
; RUN:   --implicit-check-not=segno.callcc --implicit-check-not=segno.shift \
; RUN:   --implicit-check-not=segno.reset --implicit-check-not=segno.abort
; CHECK: segno.export

(define (guarded-divide a b)
  (call/cc (lambda (return)
             (when (= b 0) (return 'undefined))
             (display "dividing ")
             (+ 1 (if (< a 0) (return 'negative) (quotient a b))))))

(define (first-even items)
  (call/cc (lambda (return)
             (for-each (lambda (x) (when (even? x) (return x))) items)
             #f)))

(define (first-odd items)
  (call-with-current-continuation
   (lambda (return)
     (for-each (lambda (x) (when (odd? x) (return x))) items)
     #f)))

(define (factors n)
  (let/ec return
    (for* ([i (in-range 2 n)] [j (in-range i n)])
      (when (= (* i j) n) (return (list i j))))
    'prime))

(define (sum-until-negative items)
  (let/cc break
    (let loop ([items items] [sum 0])
      (cond [(null? items) (list 'all sum)]
            [(let/cc continue
               (when (zero? (car items)) (continue #f))
               (< (car items) 0))
             (break sum)]
            [else (loop (cdr items) (+ sum (car items)))]))))

(define (product items)
  (call/cc (lambda (return)
             (let loop ([items items])
               (cond [(null? items) 1]
                     [(zero? (car items)) (return 0)]
                     [(= (car items) 1) (loop (cdr items))]
                     [else (* (car items) (loop (cdr items)))])))))

(define (depth tree)
  (let/ec return
    (list (let walk ([tree tree])
            (cond [(pair? tree)
                   (display "(")
                   (let ([deepest (max (walk (car tree)) (walk (cdr tree)))])
                     (display ")")
                     (+ deepest 1))]
                  [(eqv? tree 4) (return 'four)]
                  [else 0])))))

(for ([n '(0 2)] [items '((1 3 4 0 -1) (5 7))])
  (displayln (list (guarded-divide 7 n) (guarded-divide (- n 1) 1)
                   (first-even items) (first-odd (cddr items))
                   (factors (+ n 13)) (sum-until-negative items)
                   (product items) (depth items))))
